/** Exact methods for environments that list their outcomes: Algorithm 1, the linear programme and column generation. */
@NullMarked
package io.cmdp4j.trainers.internal.exact;

import org.jspecify.annotations.NullMarked;
