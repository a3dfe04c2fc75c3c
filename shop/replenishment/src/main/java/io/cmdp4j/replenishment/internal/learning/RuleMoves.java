package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.internal.Vectors;
import java.util.List;

/** Where the search through one series' rules of a kind may start, and how it may move. */
interface RuleMoves {
    /** Safety stocks from far too little to far too much, in standard deviations. */
    List<Double> SAFETIES = List.of(-3.0, -1.5, -0.75, 0.0, 0.5, 1.0, 1.5, 2.0, 3.0, 4.5, 7.0);

    /** Rules of every character that treat all weekdays alike. */
    List<double[]> starts();

    /** The rule that orders on the weekdays whose bits are set, each time enough to last until the next. */
    double[] orderingOn(int weekdays, double safety);

    /** The rule with so many deviations more on every day. */
    double[] shifted(double[] rule, double deviations);

    /** The rules about so many deviations away from one: on all weekdays together and, if asked, on each by itself. */
    List<double[]> neighbours(double[] rule, double stride, boolean byWeekday);

    /** The days from a weekday to the next whose bit is set. */
    static int gap(int weekdays, int day) {
        int gap = 1;
        while ((weekdays >> ((day + gap) % 7) & 1) == 0) {
            gap++;
        }
        return gap;
    }

    /** A copy with a change added to a run of its parameters. */
    static double[] moved(double[] rule, int from, int count, double change) {
        return Vectors.of(
                rule.length, place -> place >= from && place < from + count ? rule[place] + change : rule[place]);
    }
}
