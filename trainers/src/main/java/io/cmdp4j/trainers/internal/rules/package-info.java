/** One product's search through a family of classic rules, at given prices. */
@NullMarked
package io.cmdp4j.trainers.internal.rules;

import org.jspecify.annotations.NullMarked;
