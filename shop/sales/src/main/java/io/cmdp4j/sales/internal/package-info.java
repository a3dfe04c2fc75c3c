/** From a sales history to demand by weekday. Not API. */
@NullMarked
package io.cmdp4j.sales.internal;

import org.jspecify.annotations.NullMarked;
