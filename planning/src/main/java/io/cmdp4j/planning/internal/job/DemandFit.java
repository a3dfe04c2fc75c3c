package io.cmdp4j.planning.internal.job;

import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.inventory.Demand;
import io.cmdp4j.sales.internal.RecordedSales;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Demand from the quantities sold on each weekday. A weekday's distribution is a mixture of what was seen and a
 * negative binomial, which fills the gaps and reaches beyond the largest day. The mean over the week is that of the
 * sales.
 */
final class DemandFit {
    /** The negative binomial weighs as much as so many days with sales. */
    private static final double PRIOR_DAYS = 5;

    private DemandFit() {}

    /** The demand for one sample, or for one of each weekday. A weekday without any day is closed. */
    static Demand of(List<double[]> samples) {
        List<double[]> open =
                samples.stream().filter(sample -> sample.length > 0).toList();
        double[] means = open.stream().mapToDouble(Vectors::mean).toArray();
        double centre = open.isEmpty() ? 0 : Vectors.mean(means);
        if (centre == 0) {
            return new Demand(Collections.nCopies(samples.size(), Distribution.parse("0")));
        }
        double dispersion =
                open.stream().mapToDouble(DemandFit::variance).average().orElseThrow() / centre;
        double shrinkage = shrinkage(open, means);
        return new Demand(samples.stream()
                .map(sample -> sample.length == 0
                        ? Distribution.parse("0")
                        : smoothed(
                                sample,
                                Vectors.mean(sample) + shrinkage * (centre - Vectors.mean(sample)),
                                shrinkage,
                                dispersion))
                .toList());
    }

    /** James and Stein's share of the differences between the weekdays' means that is put down to chance. */
    private static double shrinkage(List<double[]> samples, double[] means) {
        double noise = samples.stream()
                .mapToDouble(sample -> variance(sample) / sample.length)
                .average()
                .orElseThrow();
        return means.length < 4 || noise == 0
                ? 0
                : Math.min(1, noise * (means.length - 3) / (variance(means) * (means.length - 1)));
    }

    private static Distribution smoothed(double[] sample, double mean, double leastShare, double dispersion) {
        double selling = Arrays.stream(sample).filter(quantity -> quantity > 0).count();
        double share = Double.parseDouble(Words.rounded(
                Math.min(1, Math.max(leastShare, PRIOR_DAYS / (PRIOR_DAYS + selling))), 4));
        String seen = listed(sample);
        double smoothMean =
                Math.max(0, (mean - (1 - share) * Distribution.parse(seen).mean()) / share);
        // The variance borrows from the other weekdays, and allows for the error of the mean.
        double variance = Math.max(
                1.001 * smoothMean,
                (selling * variance(sample) + PRIOR_DAYS * dispersion * smoothMean)
                        / (selling + PRIOR_DAYS)
                        * (1 + 1.0 / sample.length));
        if (smoothMean < 1e-9
                || smoothMean + 10 * Math.sqrt(variance) + 50 * variance / smoothMean > RecordedSales.LARGEST_DAY) {
            return Distribution.parse(seen);
        }
        String smooth =
                "negative_binomial " + Words.rounded(smoothMean, 13) + " " + Words.rounded(Math.sqrt(variance), 5);
        return Distribution.parse(
                share == 1
                        ? smooth
                        : Words.rounded(1 - share, 12) + " of " + seen + " and " + Words.number(share) + " of "
                                + smooth);
    }

    /** The share of days for each quantity. A fraction is shared between its two neighbours, which keeps the mean. */
    private static String listed(double[] quantities) {
        Map<Integer, Double> days = new TreeMap<>();
        for (double quantity : quantities) {
            int whole = (int) quantity;
            days.merge(whole, 1 - (quantity - whole), Double::sum);
            days.merge(whole + 1, quantity - whole, Double::sum);
        }
        return days.entrySet().stream()
                .filter(entry -> entry.getValue() > 1e-9)
                .map(entry -> entry.getKey() + "=" + Words.rounded(entry.getValue() / quantities.length, 5))
                .collect(Collectors.joining(" "));
    }

    private static double variance(double[] values) {
        return Math.pow(Vectors.deviation(values), 2);
    }
}
