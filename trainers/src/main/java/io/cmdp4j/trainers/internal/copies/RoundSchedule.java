package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.learner.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How long each round is, and how many a budget allows. Rounds begin short, when a little data tells much, and grow.
 */
public final class RoundSchedule {
    private static final double USUAL_STEPS = 1e6;
    private static final double REPLAYED_STEPS = 1e5;
    /** The fewest rounds over which the steps shrink at the end, which settles the policy. */
    static final int SHORTEST_ENDING = 6;

    private static final double ENDING_SHARE = 0.2;
    /** With limits, the loop leaves this share of a budget to the choice of a policy and its evaluation. */
    private static final double FOR_CHOOSING = 0.18;

    private static final int SHORTEST_ROUND = 512;
    /** A policy that is good already would be spoilt by the noise of short rounds. */
    private static final int SHORTEST_GUIDED_ROUND = 2048;

    private static final int LONGEST_ROUND = 8192;
    /** A round adds this share to the periods so far. */
    private static final double GROWTH = 0.025;

    private final Settings settings;
    private final int copies;
    private final int shortest;
    private final int planned;
    /** The periods of all copies before each round, as far as they have been asked for. */
    private final List<Long> played = new ArrayList<>(List.of(0L));

    RoundSchedule(Settings settings, boolean limited, boolean guided) {
        this.settings = settings;
        copies = settings.get(Training.PATHS);
        shortest = guided ? SHORTEST_GUIDED_ROUND : SHORTEST_ROUND;
        double budget = budget(settings, limited) * (limited ? 1 - FOR_CHOOSING : 1);
        planned = settings.find(Training.ITERATIONS)
                .orElseGet(() -> IntStream.iterate(2, rounds -> rounds + 1)
                        .filter(rounds -> stepsAfter(rounds + 1) > budget)
                        .findFirst()
                        .orElseThrow());
    }

    /** The budget at the default effort, without limits. */
    static double usual(Settings settings) {
        return settings.get(Training.REPLAY) ? REPLAYED_STEPS : USUAL_STEPS;
    }

    /** The steps that some settings allow. */
    public static double budget(Settings settings, boolean limited) {
        return settings.find(Training.STEPS)
                .orElse(usual(settings)
                        * (limited ? 2 : 1)
                        * switch (settings.get(Training.EFFORT)) {
                            case QUICK -> 0.25;
                            case DEFAULT -> 1;
                            case THOROUGH -> 4;
                        });
    }

    int planned() {
        return planned;
    }

    /** The periods of each copy in a round. */
    int periods(int round) {
        return settings.find(Training.PATH_STEPS).orElseGet(() ->
                (int) Math.ceil(Vectors.clamp(GROWTH * stepsAfter(round), shortest, LONGEST_ROUND) / copies));
    }

    long stepsAfter(int rounds) {
        while (played.size() <= rounds) {
            int last = played.size() - 1;
            played.add(played.get(last) + (long) copies * periods(last));
        }
        return played.get(rounds);
    }

    /** The share of a full step in a round, which is this step of the loop. */
    static double pace(int round, Step step) {
        int left = step.roundsLeft() + 1;
        return left <= 0
                ? 0.5
                : Vectors.clamp(left / Math.max(SHORTEST_ENDING, ENDING_SHARE * (round + left)), 0.25, 1);
    }
}
