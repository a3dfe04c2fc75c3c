package io.cmdp4j.trainers.internal.linear;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Forecast;
import io.cmdp4j.core.RandomStream;
import java.util.Optional;

/** One thread's view of what an action leads to: by the environment's forecast, or over some scenarios of draws. */
final class Lookahead {
    private final Environment environment;
    private final Basis basis;
    private final Optional<Forecast> forecast;
    private final double[][] scenarios;
    private final double[] next;
    private final double[] moments;
    final double[] measures;
    final double[] powers;

    Lookahead(Environment environment, Basis basis, double[][] scenarios) {
        this.environment = environment;
        this.basis = basis;
        this.scenarios = scenarios;
        forecast = scenarios.length == 0 ? environment.forecast() : Optional.empty();
        next = environment.start();
        moments = new double[3 * next.length];
        measures = new double[environment.measureNames().size()];
        powers = basis.newPowers();
    }

    /** A Latin hypercube of draws: each takes the middle of each of so many equal slices, in an order of its own. */
    static double[][] scenarios(int count, int draws, RandomStream random) {
        double[][] scenarios = new double[count][draws];
        for (int draw = 0; draw < draws; draw++) {
            for (int slice = 0; slice < count; slice++) {
                int other = random.nextInt(slice + 1);
                scenarios[slice][draw] = scenarios[other][draw];
                scenarios[other][draw] = (slice + 0.5) / count;
            }
        }
        return scenarios;
    }

    /** The equally likely cases: one, where there is a forecast. */
    int cases() {
        return Math.max(1, scenarios.length);
    }

    /** Sets {@link #measures} and {@link #powers} to those of one case. */
    void see(double[] state, int action, int index) {
        if (forecast.isPresent()) {
            forecast.get().expect(state, action, measures, moments);
            basis.powersFrom(moments, powers);
        } else {
            environment.step(state, action, scenarios[index], next, measures);
            basis.powersOf(next, powers);
        }
    }
}
