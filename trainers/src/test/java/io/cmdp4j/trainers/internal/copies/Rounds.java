package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.Feature;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.Encoder;
import io.cmdp4j.nn.internal.Network;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** Rounds whose samples a test fills in. */
final class Rounds {
    private Rounds() {}

    static ActionSpace space(Control control) {
        return new ActionSpace(List.of(control), -1, 1, false, List.of(), control.whole(), List.of());
    }

    /**
     * One copy for so many periods, in which the network's inputs are the state as it is. Every period ends an episode.
     */
    static Round of(Network network, ActionSpace space, int periods, IntFunction<double[]> states) {
        int width = network.size(0);
        Encoder plain = new Encoder(Feature.each(width), new double[width], Vectors.of(width, any -> 1));
        Round round = new Round(new ControlPolicy(plain, network, space, new double[1], false), 1, periods, 2);
        for (int sample = 0; sample < periods; sample++) {
            round.setState(sample, states.apply(sample), 0);
        }
        Arrays.fill(round.following, -1);
        System.arraycopy(Round.outputsOf(network, round.inputs, periods), 0, round.outputs, 0, round.outputs.length);
        return round;
    }
}
