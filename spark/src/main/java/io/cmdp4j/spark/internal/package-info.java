/** Shards on executors, and a run folder on a shared store. None of it is API. */
@NullMarked
package io.cmdp4j.spark.internal;

import org.jspecify.annotations.NullMarked;
