/** Chooses among candidates so that the limits hold: a baseline's parameters, and the final mixture. */
@NullMarked
package io.cmdp4j.trainers.internal.selection;

import org.jspecify.annotations.NullMarked;
