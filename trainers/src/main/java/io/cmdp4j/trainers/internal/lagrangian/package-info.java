/** The problem in standard form: least cost under upper bounds, as a sum over products. */
@NullMarked
package io.cmdp4j.trainers.internal.lagrangian;

import org.jspecify.annotations.NullMarked;
