/** Job files, and the problems that they describe. Not API. */
@NullMarked
package io.cmdp4j.cli.internal.job;

import org.jspecify.annotations.NullMarked;
