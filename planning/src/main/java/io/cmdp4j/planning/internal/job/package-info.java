/** Job files, and the problems that they describe. Not API. */
@NullMarked
package io.cmdp4j.planning.internal.job;

import org.jspecify.annotations.NullMarked;
