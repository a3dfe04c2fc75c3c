package io.cmdp4j.trainers.internal.mixing;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the mixing programme tells the parties.
 *
 * @param costWeight the weight of cost: 0 while the limits cannot be kept
 * @param prices each limit's price
 * @param supports for each party, the columns of its last offer that are in use
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
record Quote(double costWeight, double[] prices, List<List<Integer>> supports) implements Serializable {

    static Quote of(Mix mix, int parties) {
        return new Quote(
                mix.costWeight(),
                mix.prices(),
                IntStream.range(0, parties).mapToObj(mix::support).toList());
    }
}
