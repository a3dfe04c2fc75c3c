/** Holds a morning's sales, calendar and drivers against what a run knows, before anything is forecast from them. */
@NullMarked
package io.cmdp4j.forecast.internal.screening;

import org.jspecify.annotations.NullMarked;
