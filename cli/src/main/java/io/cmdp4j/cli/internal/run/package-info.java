/** The run folder. Not API. */
@NullMarked
package io.cmdp4j.cli.internal.run;

import org.jspecify.annotations.NullMarked;
