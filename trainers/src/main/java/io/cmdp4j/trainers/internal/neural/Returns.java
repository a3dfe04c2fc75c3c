package io.cmdp4j.trainers.internal.neural;

import io.cmdp4j.core.internal.Vectors;

/** The targets of temporal-difference learning. */
final class Returns {
    private Returns() {}

    /**
     * λ-returns: G = backup − ρ + γλ·(G′ − value′), where G′ belongs to the same path's next sample. ρ is the mean of
     * backup − value: the cost per period under the long-run average, and under a discount a constant that no advantage
     * depends on. Under episodes it is 0. The trace is cut where a path restarts or leaves the policy.
     *
     * @param onPolicy whether each backup is the policy's, whatever action the path took, or that of the action taken
     */
    static double[] lambda(Experience experience, double discount, double trace, boolean onPolicy) {
        double drift = experience.episodic ? 0 : Vectors.mean(experience.backups) - Vectors.mean(experience.values);
        double[] returns = new double[experience.samples];
        for (int sample = returns.length - 1; sample >= 0; sample--) {
            int later = sample + experience.paths;
            returns[sample] = experience.backups[sample] - drift;
            if (later < returns.length
                    && !experience.restarted[sample]
                    && !experience.explored[onPolicy ? sample : later]) {
                returns[sample] += discount * trace * (returns[later] - experience.nextValues[sample]);
            }
        }
        return returns;
    }
}
