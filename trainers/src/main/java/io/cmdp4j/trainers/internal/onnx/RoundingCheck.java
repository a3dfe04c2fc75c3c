package io.cmdp4j.trainers.internal.onnx;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Feature;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Blend;
import io.cmdp4j.core.internal.PathBatch;
import io.cmdp4j.core.internal.TablePolicy;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.nn.internal.NetworkPolicy;
import io.cmdp4j.trainers.ProductPolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An ONNX model takes its states as 32-bit numbers. This finds where that changes what the Java policy does. */
public final class RoundingCheck {
    private static final int STATES = 2000;
    private static final int EPISODE = 100;

    /** An answer has changed if so much probability has moved, and that is told if it happens in this share. */
    private static final double CHANGE = 0.01;

    private static final double RARE = 0.002;

    private RoundingCheck() {}

    /** The warning for a product, judged in the states that its policy visits in an environment. */
    public static Optional<String> of(ProductPolicy product, Environment environment) {
        Policy policy = product.mixture().likeliest();
        RandomStream random = RandomStream.of(0, "rounding", product.name(), 0);
        List<double[]> visited = new ArrayList<>();
        PathBatch.visit(
                environment, policy, STATES / EPISODE, EPISODE, random, (state, action) -> visited.add(state.clone()));
        return in(product, visited);
    }

    /** The same without an environment: in a table's states, or in ones like those that a network was trained on. */
    public static Optional<String> of(ProductPolicy product) {
        RandomStream random = RandomStream.of(0, "rounding", product.name(), 0);
        List<double[]> states = new ArrayList<>();
        Policy policy = Blend.leaves(product.mixture()).findFirst().orElseThrow();
        if (policy instanceof TablePolicy table) {
            IntStream.range(0, Math.min(STATES, table.states().size()))
                    .mapToObj(table.states()::state)
                    .forEach(states::add);
        } else if (policy instanceof NetworkPolicy network && network.mask().equals(ActionMask.ALL)) {
            double[] means = network.encoder().means();
            double[] factors = network.encoder().factors();
            int[] places = IntStream.range(0, product.stateNames().size())
                    .map(number -> network.encoder().features().indexOf(Feature.of(number)))
                    .toArray();
            Stream.generate(() -> Vectors.of(
                            places.length,
                            number -> places[number] < 0
                                    ? 0
                                    : means[places[number]] + random.nextGaussian() / factors[places[number]]))
                    .limit(STATES)
                    .forEach(states::add);
        }
        return in(product, states);
    }

    private static Optional<String> in(ProductPolicy product, List<double[]> states) {
        Policy policy = product.mixture().likeliest();
        List<double[]> changed = states.stream()
                .filter(state -> changes(policy, state, Vectors.of(state.length, number -> (float) state[number])))
                .toList();
        if (changed.size() <= RARE * states.size()) {
            return Optional.empty();
        }
        double[] state = changed.get(0);
        int worst = IntStream.range(0, product.stateNames().size())
                .boxed()
                .max(Comparator.comparingDouble(number -> Math.abs(state[number] - (float) state[number])))
                .orElseThrow();
        return Optional.of("The ONNX model of " + product.name() + " answers differently from the Java policy in "
                + changed.size() + " of " + states.size() + " states, as its inputs have 32 bits: "
                + product.stateNames().get(worst) + " is " + Words.number(state[worst]) + ", and becomes "
                + Words.number((float) state[worst])
                + ". Count it from a nearer zero and train again, or use the Java policy.");
    }

    private static boolean changes(Policy policy, double[] state, double[] rounded) {
        if (Arrays.equals(state, rounded)) {
            return false;
        }
        double[] moved = policy.probabilities(state);
        Vectors.addScaled(moved, -1, policy.probabilities(rounded));
        return Arrays.stream(moved).map(Math::abs).sum() / 2 > CHANGE;
    }
}
