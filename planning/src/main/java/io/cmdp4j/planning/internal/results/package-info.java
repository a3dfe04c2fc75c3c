/** What is reported of a policy: its figures, and the sentences that explain them. */
@NullMarked
package io.cmdp4j.planning.internal.results;

import org.jspecify.annotations.NullMarked;
