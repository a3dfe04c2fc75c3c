package io.cmdp4j.trainers.internal.selection;

import io.cmdp4j.core.Problem;
import io.cmdp4j.trainers.TrainedPolicy;
import io.cmdp4j.trainers.internal.workers.Candidate;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A tuned baseline, by its parameters alone. A checkpoint holds it as it is.
 *
 * @param shortlists for each group, the chosen parameters and some that are more sparing or more generous
 * @param choice the mixtures of those that keep the limits
 */
public record TunedBaseline(List<List<List<Integer>>> shortlists, MixtureWeights choice) {

    /** A product's shortlisted rules, if this is the baseline at that place in the problem. */
    public List<Candidate.Rule> rules(int baseline, int product) {
        return shortlists.get(shortlists.size() == 1 ? 0 : product).stream()
                .map(parameters -> new Candidate.Rule(baseline, parameters))
                .toList();
    }

    /** The chosen rules. */
    public ChosenPolicies chosenPolicies(int baseline) {
        return choice.among(options(baseline, shortlists));
    }

    /** The chosen rules as a policy. */
    public TrainedPolicy policy(Problem problem, int baseline) {
        ChosenPolicies chosenPolicies = chosenPolicies(baseline);
        return TrainedPolicy.of(
                problem,
                IntStream.range(0, problem.environments().size())
                        .mapToObj(product ->
                                chosenPolicies.mixture(product, rule -> ((Candidate.Rule) rule).of(problem, product)))
                        .toList());
    }

    static List<List<Candidate>> options(int baseline, List<List<List<Integer>>> shortlists) {
        return shortlists.stream()
                .map(shortlist -> shortlist.stream()
                        .<Candidate>map(parameters -> new Candidate.Rule(baseline, parameters))
                        .toList())
                .toList();
    }
}
