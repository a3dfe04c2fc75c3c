/** The commands and what they print. Not API. */
@NullMarked
package io.cmdp4j.cli.internal.commands;

import org.jspecify.annotations.NullMarked;
