package io.cmdp4j.core.internal;

import io.cmdp4j.core.Policy;
import java.util.stream.IntStream;

/** A policy that names only the actions that it may take. */
public interface SparsePolicy extends Policy {

    /** The number of all actions. */
    int actionCount();

    /** What it may do in a state. */
    ActionChances options(double[] state);

    @Override
    default double[] probabilities(double[] state) {
        ActionChances options = options(state);
        double[] probabilities = new double[actionCount()];
        IntStream.range(0, options.size())
                .forEach(option -> probabilities[options.action(option)] = options.chance(option));
        return probabilities;
    }

    @Override
    default int act(double[] state, double draw) {
        return options(state).draw(draw);
    }
}
