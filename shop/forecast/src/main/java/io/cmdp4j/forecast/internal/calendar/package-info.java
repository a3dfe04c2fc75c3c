/** What is known ahead: closed days, holidays and promotions. */
@NullMarked
package io.cmdp4j.forecast.internal.calendar;

import org.jspecify.annotations.NullMarked;
