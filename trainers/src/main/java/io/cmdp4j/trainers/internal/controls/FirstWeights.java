package io.cmdp4j.trainers.internal.controls;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.trainers.Training;
import java.util.List;
import java.util.stream.Stream;

/** The networks that the learners of copies begin with. */
public final class FirstWeights {
    private static final double FIRST_BIAS = 0.2;

    private FirstWeights() {}

    public static Network of(Settings settings, String purpose, Environment environment, int inputs, int outputs) {
        RandomStream random = RandomStream.of(settings.get(Training.SEED), purpose, environment.name(), 0);
        Network network = Network.xavier(
                random,
                Stream.of(List.of(inputs), settings.get(Training.HIDDEN_LAYERS), List.of(outputs))
                        .flatMap(List::stream)
                        .mapToInt(Integer::intValue)
                        .toArray());
        // Without biases, no unit would be active in the mean state.
        for (int unit = 0; unit < network.size(1); unit++) {
            network.parameters()[network.row(0, inputs) + unit] = (float) (FIRST_BIAS * (2 * random.nextDouble() - 1));
        }
        return network;
    }
}
