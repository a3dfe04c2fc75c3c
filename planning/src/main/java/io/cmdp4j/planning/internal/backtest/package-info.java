/** What policies that follow forecasts achieve, on the real days and in simulation. */
@NullMarked
package io.cmdp4j.planning.internal.backtest;

import org.jspecify.annotations.NullMarked;
