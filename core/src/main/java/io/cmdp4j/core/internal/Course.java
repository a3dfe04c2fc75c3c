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
    private static final double LEFT = 0.002;

    private static final int WARM_UP_SHARE = 6;

    /** That of a replicate with about so many periods. */
    static Course of(Criterion criterion, long periods) {
        return new Course(
                criterion,
                criterion.isEpisodic()
                        ? criterion.timeLimit()
                        : criterion.isAverage()
                                ? (int) Math.max(WARM_UP_SHARE, periods)
                                : 1 + (int) (Math.log(LEFT) / Math.log(criterion.discount())));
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
