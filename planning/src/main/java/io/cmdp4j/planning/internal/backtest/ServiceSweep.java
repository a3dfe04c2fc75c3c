package io.cmdp4j.planning.internal.backtest;

import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.replenishment.internal.steering.PolicyReplay;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * One policy's real days at a given service. The days are replayed with the limits on service made tighter and looser,
 * and a line through the replays that come nearest is read off, which also evens out the luck of any one of them.
 */
final class ServiceSweep {
    /** In the logarithm of the leeway: the step from one replay to the next. */
    private static final double STEP = 0.1;

    /** The replays on each side of the one that comes nearest. Many series even out the luck by themselves. */
    private static final int SIDE = 3;

    private static final int MANY_SERIES = 500;

    /** The most steps from the limits as they are. */
    private static final int MOST_STEPS = 32;

    /** In the logarithm of the units lost: how far off a replay may be and still count for much. */
    private static final double BANDWIDTH = 0.12;

    private final PolicyReplay days;
    private final int policy;
    private final int[] series;
    private final int side;
    private final double demand;
    private final NavigableMap<Integer, PolicyReplay.Replay> replays = new TreeMap<>();
    private final Map<Integer, Double> logsLost = new HashMap<>();

    /** A sweep that starts from a policy's played replay under the limits as they are. The service is some series'. */
    ServiceSweep(PolicyReplay days, int policy, PolicyReplay.Replay asStated, int[] series) {
        this.days = days;
        this.policy = policy;
        this.series = series;
        side = series.length < MANY_SERIES ? SIDE : 1;
        demand = asStated.total(Quantities.DEMAND, series);
        replays.put(0, asStated);
    }

    /** The replays that must be played next to read off a share of the demand lost. It ends with none. */
    List<PolicyReplay.Replay> wantedFor(double share) {
        if (losesNothing(share)) {
            return List.of();
        }
        int centre = surrounds(share)
                ? Collections.min(replays.keySet(), Comparator.comparingDouble(step -> Math.abs(miss(step, share))))
                : guess(share);
        return IntStream.rangeClosed(centre - side, centre + side)
                .filter(step -> Math.abs(step) <= MOST_STEPS && !replays.containsKey(step))
                .mapToObj(step -> replays.computeIfAbsent(step, key -> days.of(policy, Math.exp(STEP * step))))
                .toList();
    }

    /** What is lost is about proportional to the leeway, until the replays show that it moves less. */
    private int guess(double share) {
        int direction = miss(0, share) > 0 ? -1 : 1;
        int furthest = direction > 0 ? replays.lastKey() : replays.firstKey();
        double moved = furthest == 0 ? STEP : (miss(furthest, share) - miss(0, share)) / furthest;
        double steps = Math.abs(miss(furthest, share)) / Math.max(STEP / 10, moved);
        return direction * (int) Math.min(MOST_STEPS, Math.abs(furthest) + Math.round(steps));
    }

    /** The days with this share of the demand lost, if the policy could be brought there. */
    Optional<Evaluation> losing(double share, Problem shown) {
        if (losesNothing(share)) {
            return Optional.of(days.evaluation(shown, List.of(replay(0)), 1));
        }
        double[] misses =
                replays.keySet().stream().mapToDouble(step -> miss(step, share)).toArray();
        return surrounds(share)
                ? Optional.of(days.evaluation(shown, List.copyOf(replays.values()), lineWeights(misses)))
                : Optional.empty();
    }

    /** The weights of values at some places, on both sides of 0, in the value at 0 of a line that is fitted near it. */
    static double[] lineWeights(double[] places) {
        double below = Arrays.stream(places).filter(place -> place <= 0).max().orElse(0);
        double above = Arrays.stream(places).filter(place -> place >= 0).min().orElse(0);
        double width = Math.max(BANDWIDTH, Math.max(-below, above) / 2);
        double[] kernel = Vectors.of(places.length, i -> Math.exp(-Math.pow(places[i] / width, 2) / 2));
        double mass = Arrays.stream(kernel).sum();
        double mean = Vectors.dot(kernel, places) / mass;
        double spread = Vectors.dot(kernel, Vectors.of(places.length, i -> Math.pow(places[i] - mean, 2)));
        return Vectors.of(
                places.length, i -> kernel[i] * (1 / mass - (spread > 1e-12 ? mean * (places[i] - mean) / spread : 0)));
    }

    private boolean losesNothing(double share) {
        return share == 0 && Math.abs(miss(0, share)) < 1e-9;
    }

    private boolean surrounds(double share) {
        return replays.keySet().stream().anyMatch(step -> miss(step, share) <= 0)
                && replays.keySet().stream().anyMatch(step -> miss(step, share) >= 0);
    }

    private double miss(int step, double share) {
        return logsLost.computeIfAbsent(step, key -> logLost(replay(step).total(Quantities.LOST, series)))
                - logLost(share * demand);
    }

    private PolicyReplay.Replay replay(int step) {
        return Objects.requireNonNull(replays.get(step));
    }

    /** A little is added, as nothing at all may be lost. */
    private static double logLost(double units) {
        return Math.log(units + 0.5);
    }
}
