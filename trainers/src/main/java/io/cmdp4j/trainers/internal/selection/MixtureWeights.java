package io.cmdp4j.trainers.internal.selection;

import io.cmdp4j.core.internal.Blend;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.workers.Candidate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What a {@link MixtureSelector} chose. A checkpoint holds it as it is.
 *
 * @param weights for each group, the weight of each of its options
 * @param prices the prices at which the choice is best; for a choice that is not feasible, the weights of its excesses
 * @param feasible whether it keeps the limits with their margins
 * @param blended whether the weights are those of a {@link Blend}, and not of a mixture; absent in format 1
 */
public record MixtureWeights(List<List<Double>> weights, List<Double> prices, boolean feasible, boolean blended) {
    /** From the weights of the options that each group uses. */
    static MixtureWeights of(
            List<Map<Integer, Double>> used,
            List<List<Candidate>> options,
            double[] prices,
            boolean feasible,
            boolean blended) {
        return new MixtureWeights(
                IntStream.range(0, options.size())
                        .mapToObj(group -> Vectors.boxed(Vectors.of(
                                options.get(group).size(),
                                option -> used.get(group).getOrDefault(option, 0.0))))
                        .toList(),
                Vectors.boxed(prices),
                feasible,
                blended);
    }

    /** What was chosen among each group's options. */
    public ChosenPolicies among(List<List<Candidate>> options) {
        return new ChosenPolicies(IntStream.range(0, options.size())
                .mapToObj(group -> {
                    Map<Integer, Double> used = new TreeMap<>();
                    IntStream.range(0, weights.get(group).size())
                            .filter(option -> weights.get(group).get(option) > 0)
                            .forEach(option ->
                                    used.put(option, weights.get(group).get(option)));
                    return shares(used, options.get(group), blended);
                })
                .toList());
    }

    /** The members of a group's mixture, of which there is one if it is blended. */
    static List<Candidate.Share> shares(Map<Integer, Double> weights, List<Candidate> options, boolean blended) {
        List<Candidate.Share> shares = weights.entrySet().stream()
                .map(option -> new Candidate.Share(option.getValue(), options.get(option.getKey())))
                .toList();
        return blended && shares.size() > 1 ? List.of(new Candidate.Share(1, new Candidate.Blended(shares))) : shares;
    }

    /** Whether no limit binds, though training had to price one: all options then lie on the safe side. */
    public boolean isOneSided(double[] trainingPrices) {
        return prices.stream().allMatch(price -> price == 0)
                && Arrays.stream(trainingPrices).anyMatch(price -> price > 0);
    }
}
