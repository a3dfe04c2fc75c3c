package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Copies;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.lagrangian.MeasureEstimate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/** Steps the copies from round to round under a criterion, follows their episodes, and sums up each round. */
final class Collector {
    /** What follows a period: its episode goes on, nothing, or a state of the same episode that is not played on. */
    enum Sequel {
        GOES_ON,
        NOTHING,
        CUT_OFF
    }

    /** The share of the periods that end an episode is taken over about so many rounds. */
    private static final double MEMORY = 0.8;

    final Copies copies;
    private final Criterion criterion;
    private final int count;
    private final int measures;
    private final int samplesAtStart;
    /** Each copy's sums since its episode began or, under another criterion, its round. */
    private final double[][] running;
    /** Each copy's first episode is cut off at this age, so that a round has all ages in it. */
    private final int[] firstEnds;

    private final boolean[] cut;
    private final Sequel[] sequels;
    private final Deque<Double> lengths = new ArrayDeque<>();
    private final List<double[]> finished = new ArrayList<>();
    private final double[] sums;
    private final double[] squares;
    private int periods;
    /** Fading sums of the periods, and of those in which the simulator ended an episode. */
    private double fadingPeriods;

    private double fadingEnds;
    private boolean hasTerminated;

    /** Begins new episodes. */
    Collector(Copies copies, Problem problem, RandomStream random) {
        this.copies = copies;
        criterion = problem.criterion();
        measures = problem.measureNames().size();
        count = copies.states.length;
        samplesAtStart = copies.samples();
        running = new double[count][measures];
        sums = new double[measures];
        squares = new double[measures];
        cut = new boolean[count];
        sequels = new Sequel[count];
        firstEnds = IntStream.range(0, count)
                .map(copy -> (int) ((copy + 1L) * criterion.timeLimit() / count))
                .toArray();
        IntStream.range(0, count).forEach(copy -> copies.order(copy, Copies.RESET, random.nextLong(), new double[0]));
        copies.exchange();
    }

    /** Whether something else has played in the copies since. */
    boolean wasInterrupted() {
        return copies.samples() != samplesAtStart;
    }

    void beginRound() {
        finished.clear();
        Arrays.fill(sums, 0);
        Arrays.fill(squares, 0);
        periods = 0;
        fadingPeriods *= MEMORY;
        fadingEnds *= MEMORY;
        if (!criterion.isEpisodic()) {
            Arrays.stream(running).forEach(own -> Arrays.fill(own, 0));
        }
    }

    /** Plays a period in every copy. Under a discount γ, a copy then starts anew with the chance 1 − γ. */
    void play(double[][] actions, RandomStream random) {
        for (int copy = 0; copy < count; copy++) {
            int age = copies.age(copy) + 1;
            cut[copy] = (age == firstEnds[copy] && age != criterion.timeLimit())
                    || (criterion.discount() < 1 && random.nextDouble() >= criterion.discount());
            copies.order(copy, cut[copy] ? Copies.PLAY_LAST : Copies.PLAY, random.nextLong(), actions[copy]);
        }
        copies.exchange();
        periods++;
        fadingPeriods += count;
        IntStream.range(0, count).forEach(this::record);
    }

    private void record(int copy) {
        for (int measure = 0; measure < measures; measure++) {
            double value = copies.measure(copy, measure);
            running[copy][measure] += value;
            sums[measure] += value;
            squares[measure] += value * value;
        }
        int ending = copies.ending(copy);
        hasTerminated |= ending == Copies.TERMINATED;
        sequels[copy] = ending == Copies.GOES_ON || criterion.isAverage()
                ? Sequel.GOES_ON
                : ending == Copies.TRUNCATED && cut[copy] ? Sequel.CUT_OFF : Sequel.NOTHING;
        fadingEnds += sequels[copy] == Sequel.NOTHING ? 1 : 0;
        if (sequels[copy] != Sequel.GOES_ON && criterion.isEpisodic()) {
            if (sequels[copy] == Sequel.NOTHING) {
                finished.add(running[copy]);
                lengths.add(running[copy][measures - 1]);
            }
            running[copy] = new double[measures];
            firstEnds[copy] = 0;
        }
    }

    /** What follows a copy's latest period. The long-run average goes on into the next episode. */
    Sequel sequel(int copy) {
        return sequels[copy];
    }

    boolean hasTerminated() {
        return hasTerminated;
    }

    /** The sums of the episodes that the round finished or, under another criterion, each copy's figures for it. */
    List<double[]> finished() {
        return criterion.isEpisodic()
                ? List.copyOf(finished)
                : Arrays.stream(running)
                        .map(own -> Vectors.of(measures, measure -> scale() * own[measure] / periods))
                        .toList();
    }

    /** The round's figures under the criterion. */
    MeasureEstimate estimate() {
        double scale = scale();
        double samples = (double) periods * count;
        return new MeasureEstimate(
                Vectors.of(measures, measure -> scale * sums[measure] / samples),
                Vectors.of(
                        measures,
                        measure -> scale
                                * Math.sqrt(Math.max(
                                        0, squares[measure] / samples - Math.pow(sums[measure] / samples, 2)))));
    }

    /**
     * From a mean for a period to a figure: the length of the latest episodes, or the weight that is not lost to ends.
     */
    private double scale() {
        if (!criterion.isEpisodic()) {
            return criterion.isAverage()
                    ? 1
                    : 1 / (1 + criterion.discount() * fadingEnds / fadingPeriods / (1 - criterion.discount()));
        }
        return length();
    }

    /** The mean length of the latest episodes, or the time limit before any has ended; 0 under another criterion. */
    double length() {
        while (lengths.size() > Math.max(count, finished.size())) {
            lengths.remove();
        }
        return lengths.stream().mapToDouble(Double::doubleValue).average().orElse(criterion.timeLimit());
    }
}
