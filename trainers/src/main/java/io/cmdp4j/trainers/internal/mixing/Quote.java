package io.cmdp4j.trainers.internal.mixing;

import java.io.Serializable;
import java.util.List;

/**
 * What the mixing programme tells a party.
 *
 * @param costWeight the weight of cost: 0 while its limits cannot be kept
 * @param prices each limit's price, in an array that all quotes share
 * @param support the columns of its menu that are in use
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
record Quote(double costWeight, double[] prices, List<Integer> support) implements Serializable {}
