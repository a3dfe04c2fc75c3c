package io.cmdp4j.planning.internal.job;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.CopiesEnvironment;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.sales.internal.table.Table;
import io.cmdp4j.trainers.ProductPolicy;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** A policy in a log, or a log's policy in a simulator. The two share only the names of their states and actions. */
final class NamedTransfer implements Policy {
    private static final double NEGLIGIBLE = 1e-4;
    private final ProductPolicy trained;
    private final Policy policy;
    private final Environment environment;
    /** For each number of the policy's state its place in the environment's, and for each action its place there. */
    private final int[] places;

    private final int[] actions;

    private NamedTransfer(ProductPolicy trained, Policy policy, Environment environment) {
        this.trained = trained;
        this.policy = policy;
        this.environment = environment;
        places = trained.stateNames().stream()
                .mapToInt(name -> placeOf(name, environment.stateNames()))
                .toArray();
        actions = trained.actionNames().stream()
                .mapToInt(name -> placeOf(name, environment.actionNames()))
                .toArray();
        boolean choice =
                ControlPolicy.spaceOf(policy).map(ActionSpace::isSingleChoice).orElse(true);
        boolean ordered = IntStream.range(0, actions.length).allMatch(at -> actions[at] == at)
                && actions.length == environment.actionNames().size();
        if (Arrays.stream(places).anyMatch(place -> place < 0)
                || (choice ? Arrays.stream(actions).allMatch(place -> place < 0) : !ordered)) {
            throw new InvalidInputException(
                    "The policy of " + trained.name() + " was trained for the state " + trained.stateNames()
                            + " and the actions " + Words.list(trained.actionNames(), "and") + ", but this job has "
                            + environment.stateNames()
                            + " and " + Words.list(environment.actionNames(), "and")
                            + ". Give the log's columns and actions the same names.");
        }
    }

    static Mixture of(ProductPolicy trained, Environment environment) {
        return new Mixture(trained.mixture().members().stream()
                .map(member ->
                        new Mixture.Member(member.weight(), new NamedTransfer(trained, member.policy(), environment)))
                .toList());
    }

    private static int placeOf(String name, List<String> names) {
        return names.contains(name)
                ? names.indexOf(name)
                : names.stream().map(Table::key).toList().indexOf(Table.key(name));
    }

    private double[] seen(double[] state) {
        return Vectors.of(places.length, at -> {
            List<String> known =
                    trained.valueNames().getOrDefault(trained.stateNames().get(at), List.of());
            List<String> given = environment
                    .valueNames()
                    .getOrDefault(environment.stateNames().get(places[at]), List.of());
            if (known.isEmpty() && given.isEmpty()) {
                return state[places[at]];
            }
            String text = given.isEmpty() ? Words.number(state[places[at]]) : given.get((int) state[places[at]]);
            OptionalDouble value = known.isEmpty() ? Words.parseNumber(text) : OptionalDouble.of(known.indexOf(text));
            // A log's network takes a name that it has not seen as none of its own.
            if (value.isEmpty()
                    || (!known.isEmpty()
                            && value.getAsDouble() < 0
                            && ControlPolicy.spaceOf(policy).isEmpty())) {
                throw new InvalidInputException("The policy does not know " + text + " as a value of "
                        + trained.stateNames().get(at) + ". Use the same names in both.");
            }
            return value.getAsDouble();
        });
    }

    /** What the environment forbids is left out. If nothing else is left, all that it allows is equally likely. */
    @Override
    public double[] probabilities(double[] state) {
        double[] own = policy.probabilities(seen(state));
        double[] chances = new double[environment.actionNames().size()];
        for (int action = 0; action < own.length; action++) {
            if (actions[action] < 0 && own[action] > NEGLIGIBLE) {
                throw new InvalidInputException("The policy takes the action "
                        + trained.actionNames().get(action) + ", which " + environment.name()
                        + " lacks. If a log never took it, list all actions under problem.actions.");
            }
            if (actions[action] >= 0 && environment.mask().allows(state, actions[action])) {
                chances[actions[action]] = own[action];
            }
        }
        if (Arrays.stream(chances).sum() == 0) {
            Arrays.setAll(chances, action -> environment.mask().allows(state, action) ? 1 : 0);
        }
        double total = Arrays.stream(chances).sum();
        return Vectors.of(chances.length, action -> chances[action] / total);
    }

    @Override
    public double[] controls(double[] state, RandomGenerator random) {
        Optional<ActionSpace> space = ControlPolicy.spaceOf(policy);
        if (space.isPresent() && !space.get().isSingleChoice()) {
            return policy.controls(seen(state), random);
        }
        double first = Dynamics.of(environment) instanceof CopiesEnvironment copies
                ? copies.space().controls().get(0).low()
                : 0;
        return new double[] {first + act(state, random.nextDouble())};
    }

    @Override
    public String toString() {
        return policy.toString();
    }
}
