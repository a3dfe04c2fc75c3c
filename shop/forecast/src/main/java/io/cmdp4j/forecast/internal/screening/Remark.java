package io.cmdp4j.forecast.internal.screening;

/**
 * What a planner is told of one series' order.
 *
 * @param text a clause that stands after the series' name
 * @param attention how much it matters
 */
public record Remark(String text, Attention attention) {}
