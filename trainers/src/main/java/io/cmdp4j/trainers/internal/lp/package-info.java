/** Linear programmes, above all the one that mixes policies so that the limits hold. */
@NullMarked
package io.cmdp4j.trainers.internal.lp;

import org.jspecify.annotations.NullMarked;
