package io.cmdp4j.planning.internal.results;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Words;
import java.util.Locale;
import java.util.function.DoubleFunction;

/** Limits and figures in a planner's words: a fill rate is a percentage. */
public final class Wording {
    /** The measure that is the share of demand that is served. */
    public static final String FILL_RATE = "fill_rate";

    private static final int MOST_DECIMALS = 5;

    private Wording() {}

    /** What a problem's figures are counted over. */
    public static String per(Problem problem) {
        return problem.criterion().isEpisodic() ? "per episode" : "per period";
    }

    /** A measure's name. */
    public static String measure(String name) {
        return name.equals(FILL_RATE) ? "fill rate" : name;
    }

    /** What a limit is on, such as "fill rate of dairy". */
    public static String subject(Constraint limit) {
        return measure(limit.measure())
                + limit.group().map(group -> " of " + group).orElse("");
    }

    /** The whole limit, such as "fill rate at least 97%". */
    public static String limit(Constraint limit) {
        return subject(limit) + (limit.isUpper() ? " at most " : " at least ") + number(limit.measure(), limit.limit());
    }

    /** A value that was stated, with all its digits. */
    public static String number(String measure, double value) {
        return measure.equals(FILL_RATE) ? Words.rounded(100 * value, 10) + "%" : Words.number(value);
    }

    /** A measure's value with its interval. */
    public static String value(String measure, Estimate value) {
        return measure.equals(FILL_RATE) ? percent(value, 1) : value.toString();
    }

    /** A limited value with its interval, and with enough digits for a miss to show. */
    public static String value(Constraint limit, Evaluation evaluation) {
        Estimate value = evaluation.value(limit);
        int decimals = 1;
        while (decimals < MOST_DECIMALS
                && !evaluation.meets(limit)
                && limit.excess(value.mean()) < 0.5 * Math.pow(10, -2 - decimals)) {
            decimals++;
        }
        return limit.measure().equals(FILL_RATE) ? percent(value, decimals) : value.toString();
    }

    /** A share in per cent, with its interval unless that rounds to 0. */
    public static String percent(Estimate share, int decimals) {
        double least = 0.5 * Math.pow(10, -2 - decimals);
        DoubleFunction<String> percent =
                value -> String.format(Locale.ROOT, "%." + decimals + "f%%", Math.abs(value) < least ? 0 : 100 * value);
        return percent.apply(share.mean()) + (share.ci95() < least ? "" : " ± " + percent.apply(share.ci95()));
    }
}
