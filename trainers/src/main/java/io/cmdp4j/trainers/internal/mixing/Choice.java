package io.cmdp4j.trainers.internal.mixing;

import io.cmdp4j.trainers.internal.workers.Candidate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a {@link Landing} chose. A checkpoint holds it as it is.
 *
 * @param weights for each party, the weight of each of its options
 * @param prices the prices at which the choice is best; for a choice that is not feasible, the weights of its excesses
 * @param feasible whether it keeps the limits with their margins
 */
public record Choice(List<List<Double>> weights, List<Double> prices, boolean feasible) {

    /** What was chosen among each party's options. */
    public Picks among(List<List<Candidate>> options) {
        return new Picks(IntStream.range(0, options.size())
                .mapToObj(party -> IntStream.range(0, weights.get(party).size())
                        .filter(option -> weights.get(party).get(option) > 0)
                        .mapToObj(option -> new Picks.Pick(
                                weights.get(party).get(option),
                                options.get(party).get(option)))
                        .toList())
                .toList());
    }

    /** Whether no limit binds, though training had to price one: all options then lie on the safe side. */
    public boolean isOneSided(double[] trainingPrices) {
        return prices.stream().allMatch(price -> price == 0)
                && Arrays.stream(trainingPrices).anyMatch(price -> price > 0);
    }
}
