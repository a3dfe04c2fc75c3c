/** Training: {@link io.cmdp4j.trainers.Trainer} turns a problem into policies, and {@link io.cmdp4j.trainers.Training} lists its settings. */
@NullMarked
package io.cmdp4j.trainers;

import org.jspecify.annotations.NullMarked;
