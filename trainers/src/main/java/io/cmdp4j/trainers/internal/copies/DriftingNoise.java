package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Vectors;
import java.util.random.RandomGenerator;

/**
 * One copy's draws, whose normal ones resemble those of the period before. Each is still standard normal. In a long
 * episode, independent draws cancel out before a slow system has moved, so that a whole stroke or trip is never tried.
 */
final class DriftingNoise implements RandomGenerator {
    private final double[] last;
    private RandomGenerator source = RandomStream.of(0, "", "", 0);
    private double memory;
    private int control;

    DriftingNoise(int controls) {
        last = Vectors.of(controls, any -> Double.NaN);
    }

    /** The draws of one period, which forget those before over about so many periods. */
    RandomGenerator next(RandomGenerator random, double periods) {
        source = random;
        memory = periods <= 1 ? 0 : 1 - 1 / periods;
        control = 0;
        return this;
    }

    @Override
    public double nextGaussian() {
        double fresh = source.nextGaussian();
        last[control] =
                Double.isNaN(last[control]) ? fresh : memory * last[control] + Math.sqrt(1 - memory * memory) * fresh;
        return last[control++];
    }

    @Override
    public double nextDouble() {
        return source.nextDouble();
    }

    @Override
    public long nextLong() {
        return source.nextLong();
    }
}
