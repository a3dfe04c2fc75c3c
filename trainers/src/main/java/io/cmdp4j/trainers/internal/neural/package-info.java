/** The neural learner of Algorithm 2. Not API. */
@NullMarked
package io.cmdp4j.trainers.internal.neural;

import org.jspecify.annotations.NullMarked;
