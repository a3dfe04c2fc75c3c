package io.cmdp4j.trainers.internal.mixing;

import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.NamedRule;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A tuned baseline, by its parameters alone. A checkpoint holds it as it is.
 *
 * @param shortlists for each party, the chosen parameters and some that are more sparing or more generous
 * @param choice the mixtures of those that keep the limits
 */
public record Tuning(List<List<List<Integer>>> shortlists, Choice choice) {

    /** Each product's mixture of rules. */
    public List<Mixture> mixtures(Problem problem, Baseline baseline) {
        return choice.mixtures(options(problem, baseline, shortlists));
    }

    /** A product's shortlisted rules. */
    public List<Policy> rules(Problem problem, Baseline baseline, int product) {
        return shortlists.get(baseline.shared() ? 0 : product).stream()
                .map(parameters -> NamedRule.of(problem, baseline, product, parameters))
                .toList();
    }

    /** For each party and each of its parameters, the rule of every member. */
    static List<List<List<Policy>>> options(Problem problem, Baseline baseline, List<List<List<Integer>>> shortlists) {
        return IntStream.range(0, shortlists.size())
                .mapToObj(party -> {
                    List<Integer> members = baseline.shared()
                            ? IntStream.range(0, baseline.families().size())
                                    .boxed()
                                    .toList()
                            : List.of(party);
                    return shortlists.get(party).stream()
                            .map(parameters -> members.stream()
                                    .map(product -> NamedRule.of(problem, baseline, product, parameters))
                                    .toList())
                            .toList();
                })
                .toList();
    }
}
