/** Logs of past decisions: their estimates, their evidence, and their learner. */
@NullMarked
package io.cmdp4j.trainers.internal.log;

import org.jspecify.annotations.NullMarked;
