package io.cmdp4j.planning.internal.backtest;

import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.planning.internal.stock.Quantities;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;

/**
 * One policy's real days at a given service. The days are replayed with the limits on service made tighter and looser,
 * and a line through the replays that come nearest is read off, which also evens out the luck of any one of them.
 */
final class ServiceSweep {
    /** In the logarithm of the leeway: the step from one replay to the next. */
    private static final double STEP = 0.1;

    /** The replays on each side of the one that comes nearest, and the most steps from the limits as they are. */
    private static final int SIDE = 3;

    private static final int MOST_STEPS = 32;

    /** In the logarithm of the units lost: how far off a replay may be and still count for much. */
    private static final double BANDWIDTH = 0.12;

    private final DoubleFunction<BlockSums> replay;
    private final int[] series;
    private final Map<Integer, BlockSums> replays = new ConcurrentSkipListMap<>();

    /** A sweep over the replays at any leeway, whose service is that of some series. */
    ServiceSweep(DoubleFunction<BlockSums> replay, int[] series) {
        this.replay = replay;
        this.series = series;
    }

    /** The days under the limits as they are. */
    BlockSums asStated() {
        return at(0);
    }

    /** The days with this share of the demand lost, if the policy can be brought there. */
    Optional<BlockSums> losing(double share) {
        double aim = logLost(share * asStated().total(Quantities.DEMAND, series));
        IntToDoubleFunction miss = step -> logLost(at(step).total(Quantities.LOST, series)) - aim;
        if (Math.abs(miss.applyAsDouble(0)) < 1e-9 && share == 0) {
            return Optional.of(asStated());
        }
        int direction = miss.applyAsDouble(0) > 0 ? -1 : 1;
        int step = 0;
        while (direction * miss.applyAsDouble(step) < 0) {
            step += direction * (Math.abs(step) < 2 * SIDE ? 1 : 2);
            if (Math.abs(step) > MOST_STEPS) {
                return Optional.empty();
            }
        }
        int centre = step;
        Parallel.forEach(2 * SIDE + 1, offset -> at(centre - SIDE + offset));
        double[] misses =
                replays.keySet().stream().mapToDouble(miss::applyAsDouble).toArray();
        double[] weights = lineWeights(misses);
        return Optional.of(BlockSums.combined(List.copyOf(replays.values()), part -> weights[part]));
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

    private BlockSums at(int step) {
        return replays.computeIfAbsent(step, key -> replay.apply(Math.exp(STEP * step)));
    }

    /** A little is added, as nothing at all may be lost. */
    private static double logLost(double units) {
        return Math.log(units + 0.5);
    }
}
