package io.cmdp4j.trainers.internal.neural;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Paths;
import io.cmdp4j.core.internal.Store;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.Reading;

/** Paths that go on from one iteration to the next and now and then restart, so that they visit states as the criterion weighs them. */
final class Walk {
    private final Paths paths;
    private final double restartChance;

    Walk(Environment environment, int count, double restartChance) {
        this.paths = new Paths(environment, count);
        this.restartChance = restartChance;
    }

    /** Follows a policy for some periods, and gives the mean and the spread of each measure on the way. */
    Reading follow(Policy policy, int periods, RandomStream random) {
        Policy.Actor actor = policy.actor(paths.count());
        double[] sums = new double[paths.measures()[0].length];
        double[] squares = new double[sums.length];
        for (int period = 0; period < periods; period++) {
            actor.act(paths.states(), random, paths.actions());
            paths.step(random);
            for (int path = 0; path < paths.count(); path++) {
                double[] measures = paths.measures()[path];
                for (int measure = 0; measure < sums.length; measure++) {
                    sums[measure] += measures[measure];
                    squares[measure] += measures[measure] * measures[measure];
                }
                if (random.nextDouble() < restartChance) {
                    paths.restart(path);
                }
            }
        }
        double count = (double) periods * paths.count();
        double[] means = Vectors.of(sums.length, measure -> sums[measure] / count);
        return new Reading(
                means, Vectors.of(sums.length, m -> Math.sqrt(Math.max(0, squares[m] / count - means[m] * means[m]))));
    }

    double[][] states() {
        return paths.states();
    }

    void persist(Store store) {
        paths.persist(store);
    }
}
