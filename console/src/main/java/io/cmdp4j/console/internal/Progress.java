package io.cmdp4j.console.internal;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.results.RoundFigures;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.TrainingListener;
import java.io.PrintWriter;
import java.util.List;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import org.jspecify.annotations.Nullable;

/** Shows how training goes: a bar on a terminal, and elsewhere a plain line for each tenth of the rounds. */
public final class Progress implements TrainingListener, AutoCloseable {
    /** The launcher sets this to the terminal's width. Java cannot tell whether standard error is a terminal. */
    private static final int COLUMNS = Integer.getInteger("cmdp.columns", 0);

    private static final int MOST_LIMITS_SHOWN = 3;
    private static final int LINES = 10;

    private final PrintWriter err;
    private final RoundFigures figures;
    private final boolean showsRounds;
    private @Nullable ProgressBar bar;
    private long startNanos;
    private int startNumber;

    /** Progress that shows the rounds, or only the phases. */
    public Progress(PrintWriter err, RoundFigures figures, boolean showsRounds) {
        this.showsRounds = showsRounds;
        this.err = err;
        this.figures = figures;
    }

    @Override
    public void phaseStarted(String description) {
        close();
        err.println(description + "…");
    }

    @Override
    public void iterationEnded(Iteration iteration) {
        if (!showsRounds) {
            return;
        }
        if (startNumber == 0) {
            startNumber = iteration.number();
            startNanos = System.nanoTime();
        }
        int done = iteration.number() - startNumber;
        double seconds = (System.nanoTime() - startNanos) / 1e9;
        String left = done == 0 ? "" : time(seconds / done * (iteration.total() - iteration.number())) + " left, ";
        if (COLUMNS > 0) {
            bar(iteration).stepTo(iteration.number()).setExtraMessage(left + figures(iteration));
        } else if (iteration.number() % Math.max(1, iteration.total() / LINES) == 0) {
            err.println("Round " + iteration.number() + " of " + iteration.total() + ", " + left + figures(iteration));
        }
    }

    @Override
    public void resumed(List<Iteration> history) {
        err.println("Going on from the checkpoint after round " + history.size() + ".");
    }

    @Override
    public void warned(String message) {
        close();
        err.println("Warning: " + message);
    }

    @Override
    public void close() {
        startNumber = 0;
        if (bar != null) {
            bar.close();
            bar = null;
            err.println();
        }
    }

    public static String time(double seconds) {
        long whole = Math.round(seconds);
        return whole < 100 ? whole + " s" : whole / 60 + " min " + whole % 60 + " s";
    }

    private ProgressBar bar(Iteration iteration) {
        if (bar == null) {
            bar = new ProgressBarBuilder()
                    .setInitialMax(iteration.total())
                    .setUpdateIntervalMillis(200)
                    .setRenderer((state, width) -> line(state.getNormalizedProgress(), state.getExtraMessage(), width))
                    .setConsumer(new DelegatingProgressBarConsumer(
                            line -> err.append('\r').append(line).flush(), COLUMNS - 1))
                    .build();
        }
        return bar;
    }

    private static String line(double share, String message, int width) {
        int filled = (int) Math.round(share * LINES);
        String line = "[" + "#".repeat(filled) + "·".repeat(LINES - filled) + "] " + message;
        return (line + " ".repeat(width)).substring(0, width);
    }

    private String figures(Iteration iteration) {
        StringBuilder text = new StringBuilder(figures.objective() + " " + Words.rounded(iteration.objective(), 4));
        List<Constraint> limits = figures.limits();
        for (int index = 0; index < Math.min(limits.size(), MOST_LIMITS_SHOWN); index++) {
            Constraint limit = limits.get(index);
            text.append(String.format(
                    "; %s %s (limit %s, price %s)",
                    limit.subject(),
                    Words.rounded(iteration.values().get(index), 4),
                    Words.rounded(limit.limit(), 4),
                    Words.rounded(iteration.prices().get(index), 3)));
        }
        return text
                + (limits.size() > MOST_LIMITS_SHOWN
                        ? "; " + (limits.size() - MOST_LIMITS_SHOWN) + " more limits"
                        : "");
    }
}
