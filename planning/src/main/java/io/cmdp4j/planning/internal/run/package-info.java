/** The run folder. Not API. */
@NullMarked
package io.cmdp4j.planning.internal.run;

import org.jspecify.annotations.NullMarked;
