/** Training on Apache Spark. */
@NullMarked
package io.cmdp4j.spark;

import org.jspecify.annotations.NullMarked;
