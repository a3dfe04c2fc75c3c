package io.cmdp4j.trainers.internal.neural;

import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.learner.Step;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * Replaces some of a policy's actions by random ones. Single random actions cancel out, and seldom reach a reward that
 * lies far off. So in some episodes a random action is also held for a stretch, whose usual length is drawn for the
 * episode.
 */
final class Exploration {
    /** The share of the episodes that hold actions, at the start of training. It falls to 0. */
    private static final double HOLDING_SHARE = 0.15;

    /** A stretch lasts at most this share of the time limit, on average. */
    private static final double LONGEST_STRETCH = 0.2;

    /** Exploration fades over this share of the rounds, down to a last share of itself. */
    private static final double FADING_SHARE = 2.0 / 3;

    private static final double LAST_SHARE = 0.15;
    private static final int ENDING_CHANCE = 0;
    private static final int HELD = 1;

    private final double initialChance;
    private final int actions;
    private final int timeLimit;

    /** For each path: the chance that a stretch ends, or 0 if it has none; and the held action, or −1. */
    private final double[][] paths;

    private double chance;
    private double holdingShare;

    Exploration(Settings settings, Criterion criterion, int actions, int paths) {
        initialChance = settings.get(Training.EXPLORATION);
        this.actions = actions;
        timeLimit = criterion.timeLimit();
        this.paths = new double[paths][2];
    }

    /** Under episodes it explores less as training goes on, so that the paths end up where the policy goes. */
    void moveTo(Step step) {
        double left = 1 - step.progress() / FADING_SHARE;
        chance = initialChance * (timeLimit > 0 ? Math.max(LAST_SHARE, left) : 1);
        holdingShare = initialChance > 0 ? HOLDING_SHARE * left : 0;
    }

    /** The action that a path takes in a state, in place of the one that its policy drew with these chances. */
    int action(
            int path,
            double[] state,
            int drawn,
            IntPredicate allowed,
            IntToDoubleFunction chances,
            RandomStream random) {
        double[] own = paths[path];
        if (timeLimit > 0 && state[state.length - 1] == 0) {
            own[ENDING_CHANCE] = random.nextDouble() < holdingShare
                    ? Math.pow(Math.max(1, LONGEST_STRETCH * timeLimit), -random.nextDouble())
                    : 0;
            own[HELD] = -1;
        }
        if (own[ENDING_CHANCE] > 0) {
            if (random.nextDouble() < own[ENDING_CHANCE]) {
                own[HELD] = random.nextDouble() < 0.5 ? random.nextInt(actions) : -1;
            }
            if (own[HELD] >= 0 && allowed.test((int) own[HELD])) {
                return (int) own[HELD];
            }
        }
        if (random.nextDouble() < chance) {
            int candidate = random.nextInt(actions);
            // A random action cuts the returns short, so one that the policy tries often enough is left to it.
            boolean needed = allowed.test(candidate)
                    && (timeLimit == 0 || random.nextDouble() >= actions * chances.applyAsDouble(candidate));
            return needed ? candidate : drawn;
        }
        return drawn;
    }

    void persist(CheckpointStore store) {
        if (timeLimit > 0) {
            store.keep("exploration", paths);
        }
    }
}
