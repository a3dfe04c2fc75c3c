/** Training: {@link Trainer} turns a problem into policies, and {@link Training} lists its settings. */
@NullMarked
package io.cmdp4j.trainers;

import org.jspecify.annotations.NullMarked;
