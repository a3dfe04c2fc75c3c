/** Measurements of speed, memory and quality. Not API. */
@NullMarked
package io.cmdp4j.benchmarks;

import org.jspecify.annotations.NullMarked;
