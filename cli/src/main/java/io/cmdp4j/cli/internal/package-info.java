/** The command line's implementation. None of it is API. */
@NullMarked
package io.cmdp4j.cli.internal;

import org.jspecify.annotations.NullMarked;
