package io.cmdp4j.planning.internal.job;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.ActionNames;
import io.cmdp4j.core.internal.EpisodeEnvironment;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.core.internal.clearing.ClearedPolicy;
import io.cmdp4j.envs.inventory.Inventory;
import io.cmdp4j.trainers.ProductPolicy;
import io.cmdp4j.trainers.TrainedPolicy;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Puts a policy to work under other conditions than it was trained for. */
public final class PolicyTransfer {
    private PolicyTransfer() {}

    /**
     * The policy for another problem. For inventory it sees stock and orders of ages that it does not know as its last.
     */
    public static TrainedPolicy of(TrainedPolicy policy, Problem other) {
        return TrainedPolicy.of(
                other,
                other.environments().stream()
                        .map(environment -> mixture(policy.product(environment.name()), environment))
                        .toList());
    }

    /** The same where either problem is a log, so that the products' names may differ and only one is wanted. */
    public static TrainedPolicy byNames(TrainedPolicy policy, Problem other) {
        if (policy.products().size() > 1 || other.environments().size() > 1) {
            throw new InvalidInputException(
                    "A log is of one product, but the run or the job has several. Name one with --product.");
        }
        return TrainedPolicy.of(
                other,
                List.of(NamedTransfer.of(
                        policy.products().get(0), other.environments().get(0))));
    }

    private static Mixture mixture(ProductPolicy policy, Environment environment) {
        List<String> known = policy.stateNames();
        List<String> now = EpisodeEnvironment.stateNames(environment, policy.mixture());
        boolean sameStates = known.equals(now) && policy.valueNames().equals(environment.valueNames());
        if (!ActionNames.same(policy.actionNames(), environment.actionNames())
                || !(sameStates || environment instanceof Inventory)) {
            throw new InvalidInputException("The policy of " + policy.name() + " was trained for the state " + known
                    + " and the actions " + Words.list(policy.actionNames(), "and") + ", but this job has " + now
                    + " and " + Words.list(environment.actionNames(), "and")
                    + ". Leave the actions to the run, or train a policy for this job.");
        }
        if (sameStates) {
            return policy.mixture();
        }
        if (ClearedPolicy.isIn(policy.mixture())) {
            throw new InvalidInputException(
                    "The policy of " + policy.name() + " was trained for the state " + known + ", but this job has "
                            + now
                            + ". Products that order together cannot change their shelf lives, lead times or weekdays. Train a policy for this job.");
        }
        int[] places = now.stream().mapToInt(name -> placeOf(name, known)).toArray();
        return new Mixture(policy.mixture().members().stream()
                .map(member ->
                        new Mixture.Member(member.weight(), new Translated(member.policy(), places, known.size())))
                .toList());
    }

    /** The same name; else the last of its kind; else, for an open order, the freshest stock; else nowhere. */
    private static int placeOf(String name, List<String> known) {
        return Stream.of(
                        Pattern.quote(name),
                        name.replaceFirst("_\\d+$", "") + ".*",
                        name.startsWith("ordered") ? "stock.*" : "")
                .flatMap(pattern ->
                        IntStream.range(0, known.size())
                                .filter(place -> known.get(place).matches(pattern))
                                .max()
                                .stream()
                                .boxed())
                .findFirst()
                .orElse(-1);
    }

    private static final class Translated implements Policy {
        private final Policy policy;
        private final int[] places;
        private final int width;

        Translated(Policy policy, int[] places, int width) {
            this.policy = policy;
            this.places = places;
            this.width = width;
        }

        @Override
        public double[] probabilities(double[] state) {
            return policy.probabilities(translate(state, new double[width]));
        }

        @Override
        public Actor actor(int maxStates) {
            Actor actor = policy.actor(maxStates);
            double[][] seen = new double[maxStates][width];
            return (states, random, actions) -> {
                Arrays.setAll(seen, row -> row < states.length ? translate(states[row], seen[row]) : seen[row]);
                actor.act(Arrays.copyOf(seen, states.length), random, actions);
            };
        }

        private double[] translate(double[] state, double[] seen) {
            Arrays.fill(seen, 0);
            for (int i = 0; i < state.length; i++) {
                if (places[i] >= 0) {
                    seen[places[i]] += state[i];
                }
            }
            return seen;
        }

        @Override
        public String toString() {
            return policy.toString();
        }
    }
}
