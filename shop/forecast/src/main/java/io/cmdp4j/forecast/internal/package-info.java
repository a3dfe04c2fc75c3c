/** Rolling forecasts of demand, each from the days before it alone. */
@NullMarked
package io.cmdp4j.forecast.internal;

import org.jspecify.annotations.NullMarked;
