/** A training from start to end: its phases, the primal-dual loop, and checkpoints. */
@NullMarked
package io.cmdp4j.trainers.internal.training;

import org.jspecify.annotations.NullMarked;
