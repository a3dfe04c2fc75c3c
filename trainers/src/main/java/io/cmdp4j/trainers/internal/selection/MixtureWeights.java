package io.cmdp4j.trainers.internal.selection;

import io.cmdp4j.trainers.internal.workers.Candidate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a {@link MixtureSelector} chose. A checkpoint holds it as it is.
 *
 * @param weights for each group, the weight of each of its options
 * @param prices the prices at which the choice is best; for a choice that is not feasible, the weights of its excesses
 * @param feasible whether it keeps the limits with their margins
 */
public record MixtureWeights(List<List<Double>> weights, List<Double> prices, boolean feasible) {

    /** What was chosen among each group's options. */
    public ChosenPolicies among(List<List<Candidate>> options) {
        return new ChosenPolicies(IntStream.range(0, options.size())
                .mapToObj(group -> IntStream.range(0, weights.get(group).size())
                        .filter(option -> weights.get(group).get(option) > 0)
                        .mapToObj(option -> new ChosenPolicies.Pick(
                                weights.get(group).get(option),
                                options.get(group).get(option)))
                        .toList())
                .toList());
    }

    /** Whether no limit binds, though training had to price one: all options then lie on the safe side. */
    public boolean isOneSided(double[] trainingPrices) {
        return prices.stream().allMatch(price -> price == 0)
                && Arrays.stream(trainingPrices).anyMatch(price -> price > 0);
    }
}
