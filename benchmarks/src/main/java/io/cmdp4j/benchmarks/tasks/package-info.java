/** Classic tasks of reinforcement learning, with the dynamics and the bare states that Gymnasium gives them. */
@NullMarked
package io.cmdp4j.benchmarks.tasks;

import org.jspecify.annotations.NullMarked;
