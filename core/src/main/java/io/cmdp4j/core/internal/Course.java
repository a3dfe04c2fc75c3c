package io.cmdp4j.core.internal;

import io.cmdp4j.core.Criterion;

/**
 * How one path of a simulator in copies is played for a figure, and what each of its periods weighs.
 *
 * @param criterion the figure's criterion
 * @param length the most periods of the path
 */
record Course(Criterion criterion, int length) {
    /** Under a discount a path stops where this share of the weight is left, which its last period takes. */
    private static final double LEFT = 1e-4;

    private static final int WARM_UP_SHARE = 6;
    private static final int WHOLE_CYCLES = 420;
    private static final int SHORT_CYCLES = 60;

    /** That of a replicate with about so many periods. */
    static Course of(Criterion criterion, long periods) {
        return new Course(
                criterion,
                criterion.isEpisodic()
                        ? criterion.timeLimit()
                        : criterion.isAverage()
                                ? withWarmUp(periods)
                                : 1 + (int) (Math.log(LEFT) / Math.log(criterion.discount())));
    }

    /** The periods that count are a multiple of every short cycle, so that none of its phases counts more often. */
    private static int withWarmUp(long periods) {
        int cycles = periods < WHOLE_CYCLES ? SHORT_CYCLES : WHOLE_CYCLES;
        int counted = cycles * (int) Math.max(1, periods * (WARM_UP_SHARE - 1) / WARM_UP_SHARE / cycles);
        return counted + counted / (WARM_UP_SHARE - 1);
    }

    double weight(int period) {
        if (criterion.isAverage()) {
            int warmUp = length / WARM_UP_SHARE;
            return period < warmUp ? 0 : 1.0 / (length - warmUp);
        }
        double discount = criterion.discount();
        return criterion.isEpisodic() ? 1 : Math.pow(discount, period) * (period == length - 1 ? 1 : 1 - discount);
    }

    /** Whether a path is over after so many periods. The long-run average goes on through the ends of episodes. */
    boolean isOver(int periods, int ending) {
        return periods == length || (ending != Copies.GOES_ON && !criterion.isAverage());
    }
}
