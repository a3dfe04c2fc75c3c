/** Choosing among simulated policies so that the limits hold at least cost. Not API. */
@NullMarked
package io.cmdp4j.trainers.internal.mixing;

import org.jspecify.annotations.NullMarked;
