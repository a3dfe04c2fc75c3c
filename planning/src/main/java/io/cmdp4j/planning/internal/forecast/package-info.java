/** Rolling forecasts of demand, each from the days before it alone. */
@NullMarked
package io.cmdp4j.planning.internal.forecast;

import org.jspecify.annotations.NullMarked;
