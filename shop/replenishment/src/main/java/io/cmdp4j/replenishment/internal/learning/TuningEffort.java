package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.Settings;
import io.cmdp4j.replenishment.internal.policy.RuleKind;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import java.io.Serializable;

/**
 * How hard each series' rules are searched. The limits are on sums, in which the luck of many series cancels.
 *
 * @param seed what the scenarios derive from
 * @param days the days of a scenario
 * @param thorough whether single weekdays are tuned at every price, and not just at the usual one
 * @param hurried whether a move is dropped after a brief look, and single weekdays move by one stride alone
 */
record TuningEffort(long seed, int days, boolean thorough, boolean hurried) implements Serializable {
    /** The days of a scenario: so many over all series, within these bounds for each. */
    private static final int DAYS_IN_ALL = 200_000;

    /** With 700 days in place of these, tuned rules cost 2% more; with 5,000, half a per cent less. */
    private static final int FEWEST_DAYS = 2000;

    private static final int MOST_DAYS = 12_000;

    /**
     * Beyond so many series the search is not thorough. That takes a quarter of the time, and costs next to nothing.
     */
    private static final int MANY_SERIES = 200;

    private static final int VERY_MANY_SERIES = 750;

    /** The effort for a job of so many series. */
    static TuningEffort of(Settings settings, int series) {
        return new TuningEffort(
                settings.get(Training.SEED),
                LearnerFactory.byEffort(settings, Math.max(FEWEST_DAYS, Math.min(MOST_DAYS, DAYS_IN_ALL / series))),
                series <= LearnerFactory.byEffort(settings, MANY_SERIES),
                series > LearnerFactory.byEffort(settings, VERY_MANY_SERIES));
    }

    /** The effort for series that join a trained job, while someone waits for their orders. */
    static TuningEffort ofNew(Settings settings, int series) {
        TuningEffort usual = of(settings, Math.max(DAYS_IN_ALL / FEWEST_DAYS, series));
        return new TuningEffort(usual.seed, usual.days, usual.thorough, false);
    }

    /**
     * The days of a scenario for a kind of rule. A standing order is tuned on half a year's errors, which fewer days
     * cover.
     */
    int days(RuleKind kind) {
        return kind == RuleKind.STANDING_ORDER && !thorough ? days / 2 : days;
    }

    /** The days of each scenario in which the network meets the rule. Many series tell of one another. */
    int choosingDays() {
        return thorough ? days / 2 : days / 6;
    }

    /** For how many prices rules are kept, between one price and its double. */
    int keptPerRung() {
        return thorough ? 12 : 3;
    }
}
