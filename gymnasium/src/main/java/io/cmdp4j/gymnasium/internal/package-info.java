/** Gymnasium environments in Python processes. */
@NullMarked
package io.cmdp4j.gymnasium.internal;

import org.jspecify.annotations.NullMarked;
