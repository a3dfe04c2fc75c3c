package io.cmdp4j.trainers.internal.mixing;

import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import java.util.ArrayList;
import java.util.List;

/**
 * What a {@link Landing} chose. A checkpoint holds it as it is.
 *
 * @param weights for each party, the weight of each of its options
 * @param prices the prices at which the choice is best; for a choice that is not feasible, the weights of its excesses
 * @param feasible whether it keeps the limits with their margins
 */
public record Choice(List<List<Double>> weights, List<Double> prices, boolean feasible) {

    /** Each product's mixture, given the options: for each party, each a policy for every member. */
    public List<Mixture> mixtures(List<List<List<Policy>>> options) {
        List<Mixture> mixtures = new ArrayList<>();
        for (int party = 0; party < options.size(); party++) {
            for (int member = 0; member < options.get(party).get(0).size(); member++) {
                List<Mixture.Member> members = new ArrayList<>();
                for (int option = 0; option < weights.get(party).size(); option++) {
                    if (weights.get(party).get(option) > 0) {
                        members.add(new Mixture.Member(
                                weights.get(party).get(option),
                                options.get(party).get(option).get(member)));
                    }
                }
                mixtures.add(new Mixture(members));
            }
        }
        return mixtures;
    }
}
