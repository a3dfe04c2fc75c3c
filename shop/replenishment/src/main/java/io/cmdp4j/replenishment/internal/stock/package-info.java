/** One series' stock from day to day, and what a policy sees of it. */
@NullMarked
package io.cmdp4j.replenishment.internal.stock;

import org.jspecify.annotations.NullMarked;
