/** The self-contained page that reports a run. */
@NullMarked
package io.cmdp4j.planning.internal.report;

import org.jspecify.annotations.NullMarked;
