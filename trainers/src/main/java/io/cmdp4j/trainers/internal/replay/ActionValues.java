package io.cmdp4j.trainers.internal.replay;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.nn.internal.TrainableNetwork;
import io.cmdp4j.trainers.internal.controls.FirstWeights;
import io.cmdp4j.trainers.internal.controls.OutputUnit;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The Q-networks, each with a copy that follows it slowly and gives the targets. Their inputs are the policy's, the
 * age, and the continuous controls. For each priced measure they have an output for each choice, or just one. With
 * continuous controls there are two, and the worse one counts, since a policy would seek out the errors of one.
 */
final class ActionValues {
    /** The deviation of the outputs. Beside a larger one, Adam's steps would be too small, and else too noisy. */
    private static final double OUTPUT_DEVIATION = 4;

    final List<TrainableNetwork> learning;
    final List<Network> targets;
    final List<OutputUnit> units;
    final List<Integer> measures;
    /** The outputs of one measure. */
    final int heads;
    /** The places of the continuous controls in an action. */
    final int[] continuous;

    final int width;
    private final ActionSpace space;
    private final double ageUnit;

    ActionValues(
            Settings settings,
            Environment environment,
            ActionSpace space,
            int inputs,
            List<Integer> measures,
            double ageUnit) {
        this.space = space;
        this.measures = measures;
        this.ageUnit = ageUnit;
        continuous = IntStream.range(0, space.controls().size())
                .filter(index -> !space.controls().get(index).whole())
                .toArray();
        heads = Math.max(1, space.choices());
        width = inputs + 1 + continuous.length;
        learning = IntStream.range(0, continuous.length > 0 ? 2 : 1)
                .mapToObj(twin -> new TrainableNetwork(
                        FirstWeights.of(settings, "values " + twin, environment, width, heads * measures.size())))
                .toList();
        targets = learning.stream().map(own -> own.network().copy()).toList();
        units = IntStream.range(0, measures.size())
                .mapToObj(index -> new OutputUnit(index * heads, heads))
                .toList();
    }

    /** Writes a row of inputs, from the same row of the policy's. */
    void encode(float[] states, int row, int age, double[] action, float[] inputs, int to) {
        int seen = width - 1 - continuous.length;
        System.arraycopy(states, row * seen, inputs, to * width, seen);
        inputs[to * width + seen] = ageUnit == 0 ? 0 : (float) (age / ageUnit - 1);
        for (int index = 0; index < continuous.length; index++) {
            inputs[to * width + seen + 1 + index] =
                    (float) ControlPolicy.output(space.controls().get(continuous[index]), action[continuous[index]]);
        }
    }

    /** The cost with these weights at one head of a row of outputs. */
    double cost(float[] outputs, int from, int head, double[] weights) {
        double cost = 0;
        for (int index = 0; index < units.size(); index++) {
            cost += weights[measures.get(index)] * units.get(index).value(outputs[from + index * heads + head]);
        }
        return cost;
    }

    /** Moves each measure's unit toward its targets. */
    void rescale(double[][] returns) {
        List<Network> all = Stream.concat(learning.stream().map(TrainableNetwork::network), targets.stream())
                .toList();
        IntStream.range(0, units.size())
                .forEach(index -> units.get(index).follow(returns[index], OUTPUT_DEVIATION, all));
    }

    void persist(CheckpointStore store) {
        for (int twin = 0; twin < learning.size(); twin++) {
            learning.get(twin).persist(store.within(String.valueOf(twin)));
            store.keep("target_" + twin, targets.get(twin).parameters());
        }
        OutputUnit.persist(units, store);
    }
}
