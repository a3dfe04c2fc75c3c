package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.nn.internal.ControlPolicy;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Some of a log's rows, and the best estimates that they give. */
final class LogPart {
    static final int COARSE_TERMS = 250;
    private static final int FINE_TERMS = 700;
    private static final int MOST_ROWS = 300_000;
    final int[] rows;
    private final LogParts log;
    /** By their parameters. Each choice among the snapshots asks for most of them again. */
    private final Map<FloatBuffer, Sample> ofSnapshots = new ConcurrentHashMap<>();

    private @Nullable Estimator fine;
    private @Nullable Estimator coarse;

    LogPart(LogParts log, int[] rows) {
        this.log = log;
        this.rows = rows;
    }

    synchronized Estimator fine() {
        if (fine == null) {
            fine = new Estimator(log, LogParts.thinned(rows, MOST_ROWS), FINE_TERMS, true);
        }
        return fine;
    }

    private synchronized Estimator coarse() {
        if (coarse == null) {
            coarse = new Estimator(
                    log,
                    LogParts.thinned(rows, MOST_ROWS),
                    Math.min(COARSE_TERMS, fine().cells.terms() / 2),
                    true);
        }
        return coarse;
    }

    /**
     * Where cells hold different states, the change from coarser ones tells how far that may put the estimate off. A
     * {@code reported} sample also allows for events that are too rare to have shown.
     */
    Sample sample(Policy policy, boolean reported) {
        if (reported || !(policy instanceof ControlPolicy snapshot && snapshot.isGreedy())) {
            return estimated(policy, reported);
        }
        FloatBuffer key = FloatBuffer.wrap(snapshot.network().parameters().clone());
        Sample known = ofSnapshots.get(key);
        Sample sample = known == null ? estimated(policy, false) : known;
        ofSnapshots.put(key, sample);
        return sample;
    }

    private Sample estimated(Policy policy, boolean reported) {
        PolicyEstimate found = fine().estimate(policy);
        double[] doubts = found.doubts().clone();
        if (!fine().cells.areSingleStates()) {
            double[] rough = coarse().estimate(policy).means();
            Arrays.setAll(doubts, measure -> doubts[measure] + Math.abs(rough[measure] - found.means()[measure]));
        }
        return found.sample(doubts, reported);
    }
}
