package io.cmdp4j.trainers.internal.lp;

import java.io.Serializable;
import java.util.List;

/**
 * What the mixing programme tells a group.
 *
 * @param costWeight the weight of cost: 0 while its limits cannot be kept
 * @param prices each limit's price, in an array that all groups share
 * @param support the columns of its column set that are in use
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
public record DualPrices(double costWeight, double[] prices, List<Integer> support) implements Serializable {}
