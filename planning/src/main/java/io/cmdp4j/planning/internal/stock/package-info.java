/** One series' stock from day to day, and what a policy sees of it. */
@NullMarked
package io.cmdp4j.planning.internal.stock;

import org.jspecify.annotations.NullMarked;
