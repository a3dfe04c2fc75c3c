/** The {@code cmdp} command. */
@NullMarked
package io.cmdp4j.cli;

import org.jspecify.annotations.NullMarked;
