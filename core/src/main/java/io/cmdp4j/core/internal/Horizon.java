package io.cmdp4j.core.internal;

import io.cmdp4j.core.Criterion;
import java.util.Arrays;

/**
 * How one replicate spends its periods, and what each period weighs.
 *
 * <p>For the long-run average it is one team of paths, with a warm-up of weight 0. Under a discount it is many teams
 * that stop one after another, so that the number still running falls like γᵗ: every simulated period then weighs about
 * the same. The first team runs until the weight left is negligible, and its last period takes that too.
 */
final class Horizon {
    /** A multiple of every cycle up to a week, so that no weekday is counted more often than another. */
    private static final int WHOLE_CYCLES = 420;

    /** The same but for cycles of five, for short simulations. */
    private static final int SHORT_CYCLES = 84;

    private static final int WARM_UP_SHARE = 5;

    private final double[] weights;
    private final int[] lengths;
    private final int warmUp;

    private Horizon(double[] weights, int[] lengths, int warmUp) {
        this.weights = weights;
        this.lengths = lengths;
        this.warmUp = warmUp;
    }

    /** About {@code periods} periods for each of {@code replicates}. */
    static Horizon of(Criterion criterion, long periods, int replicates) {
        double perPath = (double) periods / StratifiedDraws.TEAM;
        if (criterion.isAverage()) {
            int cycles = perPath < WHOLE_CYCLES ? SHORT_CYCLES : WHOLE_CYCLES;
            int length = cycles * (int) Math.ceil(perPath / cycles);
            return average(Math.max(SHORT_CYCLES / 2, length / WARM_UP_SHARE), length);
        }
        double discount = criterion.discount();
        int teams = (int) Math.ceil(perPath * (1 - discount));
        int length = 1 + (int) (Math.log((double) periods * replicates) / -Math.log(discount));
        double[] weights = new double[length];
        int[] lengths = new int[teams];
        double left = 1;
        for (int period = 0; period < length; period++) {
            int running = (int) Math.ceil(teams * left);
            weights[period] = (period == length - 1 ? left : left * (1 - discount)) / running / StratifiedDraws.TEAM;
            Arrays.fill(lengths, 0, running, period + 1);
            left *= discount;
        }
        return new Horizon(weights, lengths, 0);
    }

    private static Horizon average(int warmUp, int length) {
        double[] weights = new double[warmUp + length];
        Arrays.fill(weights, warmUp, weights.length, 1.0 / length / StratifiedDraws.TEAM);
        return new Horizon(weights, new int[] {weights.length}, warmUp);
    }

    /** The same measured stretch after a warm-up four times as long. */
    Horizon warmer() {
        return average(4 * warmUp, weights.length - warmUp);
    }

    int teams() {
        return lengths.length;
    }

    int length(int team) {
        return lengths[team];
    }

    /** The weight of one path's measures in a period. */
    double weight(int period) {
        return weights[period];
    }

    int warmUp() {
        return warmUp;
    }

    /** The weight of a period in the mean over the warm-up's second half, which shows whether it was long enough. */
    double lateWarmUpWeight(int period) {
        int half = warmUp / 2;
        return period >= half && period < warmUp ? 1.0 / (warmUp - half) / StratifiedDraws.TEAM : 0;
    }
}
