package io.cmdp4j.trainers.internal.neural;

import io.cmdp4j.nn.internal.Loss;
import io.cmdp4j.nn.internal.Softmax;
import io.cmdp4j.nn.internal.TrainingSet;
import java.util.Arrays;

/**
 * The policy network's targets (Algorithm 5): logits (1 − τ)·log π − η·advantage, which is the paper's (19) where τ =
 * 0.
 *
 * @param size η, per unit of advantage
 * @param entropy τ
 * @param loss how the network is projected onto the targets
 */
record MirrorStep(double size, double entropy, Loss loss) {
    /**
     * Added to each action's probability to give its weight in the projection. Weighted by π alone, an action that has
     * once become unlikely gets no gradient, and can never come back.
     */
    private static final double WEIGHT_FLOOR = 0.1;
    /** An action this far below the best logit is out of the running, and the network need not push it further down. */
    private static final double DEEPEST_GAP = 6;

    private static final double LARGEST_MOVE = 10;

    /**
     * Fills a training set. Where actions were compared, only those get a target, from the mean of the measured and the
     * fitted advantage: the one is noisy and the other smoothed. Otherwise every allowed action gets one from the
     * fitted alone.
     */
    void fill(TrainingSet trainingSet, Experience experience, float[] fitted, boolean compared) {
        float[] targets = trainingSet.targets();
        float[] weights = trainingSet.weights();
        float[] logits = experience.logits;
        float[] probabilities = experience.probabilities;
        Arrays.fill(weights, loss == Loss.KL ? Softmax.MASKED : 0);
        for (int row = 0; row < logits.length; row += experience.stride) {
            int end = row + experience.actions;
            float best = logits[Softmax.largest(logits, row, experience.actions)];
            double meanGap = 0;
            double meanFitted = 0;
            for (int i = row; i < end; i++) {
                meanGap += probabilities[i] * (logits[i] - best);
                meanFitted += probabilities[i] * fitted[i];
            }
            for (int i = row; i < end; i++) {
                if (compared ? Float.isNaN(experience.advantages[i]) : logits[i] == Softmax.MASKED) {
                    continue;
                }
                double advantage =
                        compared ? (experience.advantages[i] + fitted[i] - meanFitted) / 2 : fitted[i] - meanFitted;
                double gap = logits[i] - best;
                double fall = entropy * (gap - meanGap) + size * advantage;
                if (gap >= -DEEPEST_GAP || fall < 0) {
                    double weight = probabilities[i] + WEIGHT_FLOOR;
                    targets[i] = (float) (logits[i] - Math.max(-LARGEST_MOVE, Math.min(LARGEST_MOVE, fall)));
                    weights[i] = (float) (loss == Loss.KL ? Math.log(weight) - gap : weight);
                }
            }
        }
    }

    /** How much the advantages of the actions that the policy takes differ, as a root mean square. */
    static double spread(Experience experience, float[] advantages) {
        double squares = 0;
        for (int row = 0; row < advantages.length; row += experience.stride) {
            double mean = 0;
            for (int i = row; i < row + experience.actions; i++) {
                mean += experience.probabilities[i] * advantages[i];
                squares += experience.probabilities[i] * advantages[i] * advantages[i];
            }
            squares -= mean * mean;
        }
        return Math.sqrt(Math.max(0, squares) / experience.samples);
    }

    /** Fills a training set, for {@link Loss#SQUARED}, with the experience's logits as its targets. */
    static void imitate(TrainingSet trainingSet, Experience experience) {
        for (int sample = 0; sample < experience.samples; sample++) {
            for (int action = 0; action < experience.actions; action++) {
                if (experience.allows(sample, action)) {
                    int at = sample * experience.stride + action;
                    trainingSet.targets()[at] = experience.logits[at];
                    trainingSet.weights()[at] = 1;
                }
            }
        }
    }
}
