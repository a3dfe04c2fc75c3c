package io.cmdp4j.core.internal;

import io.cmdp4j.core.Estimate;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/** Independent estimates (replicates) of every measure of one policy in one environment. */
public final class Sample implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The replicates behind every confidence interval. */
    public static final int REPLICATES = 32;

    private static final double AGREEING_ERRORS = 4;

    private static final Map<Integer, Double> T_95 = new ConcurrentHashMap<>();

    private final double[][] replicates;
    private final double[] means;
    private final double[][] episodes;

    /** Takes over the array, which has a row for each replicate and a column for each measure. */
    public Sample(double[][] replicates) {
        this(replicates, List.of());
    }

    /** The same with the sums of each episode behind it. */
    Sample(double[][] replicates, List<double[]> episodes) {
        this.episodes = episodes.toArray(double[][]::new);
        this.replicates = replicates;
        this.means = Vectors.of(replicates[0].length, measure -> Vectors.mean(column(measure)));
    }

    /** Measures that are known exactly. */
    public static Sample exact(double[] measures) {
        double[][] replicates = new double[REPLICATES][];
        Arrays.fill(replicates, measures.clone());
        return new Sample(replicates);
    }

    /** The sample of a mixture, from its members' samples on common random numbers. */
    public static Sample mixed(double[] weights, List<Sample> members) {
        double[][] first = members.get(0).replicates;
        double[][] mixed = new double[first.length][first[0].length];
        for (int member = 0; member < weights.length; member++) {
            for (int replicate = 0; replicate < mixed.length; replicate++) {
                Vectors.addScaled(mixed[replicate], weights[member], members.get(member).replicates[replicate]);
            }
        }
        return new Sample(mixed, weights.length == 1 ? members.get(0).episodes() : List.of());
    }

    /** The replicates of a total, from the sample of each product. */
    public static double[] replicatesOf(Total total, List<Sample> byProduct) {
        return Vectors.of(
                byProduct.get(0).replicates.length,
                replicate -> total.valueOf(product -> byProduct.get(product).replicates[replicate]));
    }

    /** The mean of two or more independent values, with its Student interval. */
    public static Estimate estimate(double[] replicates) {
        double errors = T_95.computeIfAbsent(
                replicates.length, count -> TDistribution.of(count - 1.0).inverseCumulativeProbability(0.975));
        return new Estimate(Vectors.mean(replicates), errors * standardError(replicates));
    }

    /** The factor that widens the 95% intervals of some means until all hold together that often, by Bonferroni. */
    public static double widening(int replicates, int means) {
        TDistribution errors = TDistribution.of(replicates - 1.0);
        return errors.inverseCumulativeProbability(1 - 0.025 / means) / errors.inverseCumulativeProbability(0.975);
    }

    /** The standard error of the mean of independent values. */
    public static double standardError(double[] replicates) {
        return Vectors.deviation(replicates) / Math.sqrt(replicates.length);
    }

    /** What a standard normal value stays below with this probability. */
    public static double normalQuantile(double probability) {
        return NormalDistribution.of(0, 1).inverseCumulativeProbability(probability);
    }

    /** How many standard errors the mean of {@link #REPLICATES} values stays below with this probability. */
    public static double quantile(double probability) {
        return TDistribution.of(REPLICATES - 1).inverseCumulativeProbability(probability);
    }

    /**
     * The sample moved onto known means, with its spread scaled. It is empty if the means are too far from its own to
     * be theirs, as where a simulation's finite length shows.
     */
    public Optional<Sample> centredOn(double[] known, double scale) {
        boolean agrees = IntStream.range(0, known.length)
                .allMatch(measure -> Math.abs(means[measure] - known[measure])
                        <= AGREEING_ERRORS * standardError(column(measure)) + 1e-9 * Math.abs(known[measure]));
        return agrees
                ? Optional.of(new Sample(Arrays.stream(replicates)
                        .map(row -> Vectors.of(
                                known.length, measure -> known[measure] + scale * (row[measure] - means[measure])))
                        .toArray(double[][]::new)))
                : Optional.empty();
    }

    /** A row for each replicate. The caller must not change them. */
    public double[][] replicates() {
        return replicates;
    }

    /** The sums of each episode, if a simulator in copies played any. */
    public List<double[]> episodes() {
        return List.of(episodes);
    }

    /** The mean of each measure. The caller must not change the array. */
    public double[] means() {
        return means;
    }

    /** One measure in each replicate. */
    public double[] column(int measure) {
        return Vectors.of(replicates.length, replicate -> replicates[replicate][measure]);
    }
}
