/** From a sales history to demand by weekday. Not API. */
@NullMarked
package io.cmdp4j.planning.internal.sales;

import org.jspecify.annotations.NullMarked;
