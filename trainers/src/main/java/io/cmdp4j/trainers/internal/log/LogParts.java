package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.internal.replay.Evidence;
import io.cmdp4j.trainers.internal.replay.Transitions;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A log's rows in two parts: those that training learns from, and those that are held out for the estimates. */
public final class LogParts {
    /** The fewest rows that a log may have, and the fewest episodes if it is to give their sums. */
    public static final int FEWEST_ROWS = 1000;

    public static final int FEWEST_EPISODES = 100;
    /** Of every so many stretches, so many go to training. An interval needs the rows more than a policy does. */
    private static final int CYCLE = 3;

    private static final int STRETCH = 100;
    /** An estimate that steers training uses no more rows than these. */
    private static final int MOST_STEERING = 20_000;
    /** The values see the period if this share of the episodes runs into the time limit. */
    private static final double TIMED_SHARE = 0.1;

    final Transitions rows;
    final Criterion criterion;
    final LogLayout layout;
    /** Whether what is left of an episode depends on its period. */
    final boolean timed;

    final LogPart training;
    final LogPart heldOut;
    private final int[] starts;
    private @Nullable Estimator steering;

    LogParts(LogLayout layout, Transitions rows, Criterion criterion) {
        this.layout = layout;
        this.rows = rows;
        this.criterion = criterion;
        starts = IntStream.range(0, rows.size())
                .filter(row -> rows.age(row) == 0)
                .toArray();
        check();
        timed = criterion.isEpisodic()
                && IntStream.range(0, rows.size())
                                .filter(row -> rows.age(row) + 1 == criterion.timeLimit())
                                .count()
                        >= TIMED_SHARE * starts.length;
        training = new LogPart(this, part(true));
        heldOut = new LogPart(this, part(false));
    }

    private void check() {
        long played = IntStream.range(0, rows.size())
                .filter(row -> rows.next(row) != Transitions.UNPLAYED)
                .count();
        if (played < FEWEST_ROWS - 1 || (criterion.isEpisodic() && starts.length < FEWEST_EPISODES)) {
            throw new InvalidInputException(
                    layout.name() + " has " + Words.count(played, "row") + " whose outcome is known, in "
                            + Words.count(starts.length, "episode") + ", but an estimate needs "
                            + Words.count(FEWEST_ROWS, "row")
                            + (criterion.isEpisodic() ? " and " + Words.count(FEWEST_EPISODES, "episode") : "")
                            + ". Gather more.");
        }
        IntStream.range(0, rows.size())
                .filter(row -> criterion.isEpisodic() && rows.age(row) == criterion.timeLimit())
                .filter(row -> rows.next(row) != Transitions.UNPLAYED)
                .forEach(row -> {
                    throw new InvalidInputException("Row " + (row + 1) + " of " + layout.name() + " is period "
                            + (rows.age(row) + 1) + " of its episode, but the time limit is " + criterion.timeLimit()
                            + ". Raise it, or mark where episodes end.");
                });
    }

    /** Whole episodes go to one part where there are many, and else stretches of rows. */
    private int[] part(boolean trains) {
        boolean byEpisodes = starts.length >= FEWEST_EPISODES;
        IntStream.Builder chosen = IntStream.builder();
        for (int row = 0, episode = -1; row < rows.size(); row++) {
            episode += rows.age(row) == 0 ? 1 : 0;
            if (rows.next(row) != Transitions.UNPLAYED
                    && ((byEpisodes ? episode : row / STRETCH) % CYCLE == 0) == trains) {
                chosen.add(row);
            }
        }
        return chosen.build().toArray();
    }

    /** No more than about so many of some rows, in stretches from all over the log. */
    static int[] thinned(int[] some, int most) {
        int every = (some.length + most - 1) / most;
        return IntStream.range(0, some.length)
                .filter(at -> at / STRETCH % every == 0)
                .map(at -> some[at])
                .toArray();
    }

    /** Where a figure starts from: the first rows of a part's episodes, or of the whole log's if those are few. */
    int[] starts(int[] some) {
        int[] own = Arrays.stream(some).filter(row -> rows.age(row) == 0).toArray();
        return criterion.isAverage() ? some : starts.length >= FEWEST_EPISODES && own.length > 0 ? own : starts;
    }

    /** The quick estimates that prices follow. */
    synchronized Estimator steering() {
        if (steering == null) {
            steering = new Estimator(this, thinned(training.rows, MOST_STEERING), LogPart.COARSE_TERMS, true);
        }
        return steering;
    }

    /**
     * What the training rows bear out. Linear cells need fewer terms, so there are more of them to follow its outline.
     */
    Evidence evidence() {
        return new Estimator(this, thinned(training.rows, MOST_STEERING), LogPart.COARSE_TERMS, false);
    }

    String fingerprint() {
        long hash = 0;
        for (int row = 0; row < rows.size(); row++) {
            hash = 31 * (31 * (31 * hash + Arrays.hashCode(rows.state(row))) + Arrays.hashCode(rows.action(row)))
                    + rows.next(row);
            for (int measure = 0; measure < layout.measureNames().size(); measure++) {
                hash = 31 * hash + Double.hashCode(rows.measure(row, measure));
            }
        }
        return Words.count(rows.size(), "row") + ", " + Long.toHexString(hash);
    }
}
