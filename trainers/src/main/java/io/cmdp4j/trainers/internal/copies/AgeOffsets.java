package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What is left of an episode at each age, whatever the state: a measure's mean in each later period, times the chance
 * of getting there. That may explain far more of a return than the actions do, so the values learn only the rest.
 */
final class AgeOffsets {
    /** The ages are taken together in so many stretches. */
    private static final int STRETCHES = 40;

    private static final double MEMORY = 0.8;
    /** A stretch counts so many samples of the mean of all beside its own. */
    private static final double PRIOR = 2;

    /** Last periods pay out if they hold more than this share of a measure. */
    private static final double PAYOUT = 0.25;

    private final int timeLimit;
    private final List<Integer> measures;
    /** By age, fading sums: of the samples, of those that ended an episode, and of each measure. */
    private final List<double[]> sums = new ArrayList<>();

    /**
     * Over all periods, and then over those that ended an episode: their number, and the sum of each measure's sizes.
     */
    private final double[] sizes;

    /** Those of some measures. Without a time limit they are all 0. */
    AgeOffsets(int timeLimit, List<Integer> measures) {
        this.timeLimit = timeLimit;
        this.measures = measures;
        sizes = new double[2 * (1 + measures.size())];
    }

    void add(Round round) {
        sums.forEach(row -> Arrays.setAll(row, at -> MEMORY * row[at]));
        for (int sample = 0; sample < round.samples && timeLimit > 0; sample++) {
            while (sums.size() <= round.ages[sample]) {
                sums.add(new double[2 + measures.size()]);
            }
            double[] row = sums.get(round.ages[sample]);
            row[0]++;
            row[1] += round.following[sample] < 0 && round.ages[sample] + 1 < timeLimit ? 1 : 0;
            for (int index = 0; index < measures.size(); index++) {
                row[2 + index] += round.measures[measures.get(index)][sample];
            }
            addSizes(round, sample, 0);
            if (round.following[sample] < 0 || round.ages[sample] + 1 == timeLimit) {
                addSizes(round, sample, sizes.length / 2);
            }
        }
    }

    private void addSizes(Round round, int sample, int from) {
        sizes[from]++;
        for (int index = 0; index < measures.size(); index++) {
            sizes[from + 1 + index] += Math.abs(round.measures[measures.get(index)][sample]);
        }
    }

    /** Whether the last periods of episodes hold much of some measure. */
    boolean endsPayOut() {
        int ends = sizes.length / 2;
        return IntStream.range(1, ends).anyMatch(at -> sizes[ends + at] > PAYOUT * sizes[at]);
    }

    /** The offset of each of a round's rows, for the measure at a place in the list. */
    double[] of(int index, Round round) {
        if (sums.isEmpty()) {
            return new double[round.rows];
        }
        int seen = sums.size();
        double[] all = total(0, seen);
        double usual = all[2 + index] / all[0];
        // Unless all episodes end at one age, when one ends is up to the state, and the same chance serves at every
        // age.
        boolean endAlike = all[1] > 0 && sums.get(seen - 1)[1] == all[1] && all[1] == sums.get(seen - 1)[0];
        double ending = endAlike ? 0 : all[1] / all[0];
        int unseen = endAlike ? 0 : timeLimit - seen;
        double[] offsets = new double[seen + 1];
        offsets[seen] = usual * (ending == 0 ? unseen : (1 - Math.pow(1 - ending, unseen)) / ending);
        int width = (seen + STRETCHES - 1) / STRETCHES;
        for (int end = seen; end > 0; end -= width) {
            int first = Math.max(0, end - width);
            double[] own = total(first, end);
            for (int age = end - 1; age >= first; age--) {
                offsets[age] = (own[2 + index] + PRIOR * usual) / (own[0] + PRIOR) + (1 - ending) * offsets[age + 1];
            }
        }
        return Vectors.of(round.rows, row -> offsets[Math.min(seen, round.ages[row])]);
    }

    private double[] total(int from, int to) {
        double[] total = new double[2 + measures.size()];
        sums.subList(from, to).forEach(row -> Vectors.addScaled(total, 1, row));
        return total;
    }

    void persist(CheckpointStore store) {
        store.keepOrZero("sizes", sizes);
        store.keep("offsets", sums, 2 + measures.size());
    }
}
