package io.cmdp4j.core;

import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.core.internal.PeriodTally;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Total;
import io.cmdp4j.core.internal.Vectors;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** What a policy achieves on a problem, per period: each measure in total and for each product. */
public final class Evaluation {
    private final Problem problem;
    private final List<Sample> samples;
    private final Map<Constraint, PeriodRecord> periods;

    private Evaluation(Problem problem, List<Sample> samples) {
        this(problem, samples, Map.of());
    }

    private Evaluation(Problem problem, List<Sample> samples, Map<Constraint, PeriodRecord> periods) {
        this.periods = periods;
        this.problem = problem;
        this.samples = samples;
    }

    /** For the library's own use, and not API: the evaluation of each product's sample. */
    public static Evaluation of(Problem problem, List<Sample> samples) {
        return new Evaluation(problem, samples);
    }

    /**
     * An evaluation from independent estimates: for each product equally many, two or more, each a row of all measures.
     * It keeps the arrays.
     */
    public static Evaluation ofReplicates(Problem problem, List<double[][]> replicatesByProduct) {
        if (replicatesByProduct.size() != problem.environments().size()
                || replicatesByProduct.stream()
                        .anyMatch(rows -> rows.length < 2 || rows.length != replicatesByProduct.get(0).length)) {
            throw new InvalidInputException(
                    "An evaluation needs equally many estimates, two or more, for each product.");
        }
        return new Evaluation(
                problem, replicatesByProduct.stream().map(Sample::new).toList());
    }

    /** An evaluation from each product's exactly known measures. */
    public static Evaluation exact(Problem problem, List<double[]> measuresByProduct) {
        return new Evaluation(
                problem, measuresByProduct.stream().map(Sample::exact).toList());
    }

    /** For the library's own use, and not API: the same with what single periods showed of some limits. */
    public Evaluation with(Collection<PeriodTally> tallies) {
        return with(tallies.stream()
                .collect(Collectors.toMap(PeriodTally::limit, PeriodTally::record, (first, last) -> last)));
    }

    /** For the library's own use, and not API: the same with these records. */
    public Evaluation with(Map<Constraint, PeriodRecord> found) {
        Map<Constraint, PeriodRecord> records = new HashMap<>(periods);
        records.putAll(found);
        return new Evaluation(problem, samples, records);
    }

    /** How a limit fared period by period. Empty unless the products were played together. */
    public Optional<PeriodRecord> periods(Constraint constraint) {
        return Optional.ofNullable(periods.get(constraint));
    }

    /** Each episode's sum of a measure, if a simulator in copies played episodes; else nothing. */
    public List<Double> episodes(String measure) {
        int index = problem.measureIndex(measure);
        return samples.get(0).episodes().stream().map(sums -> sums[index]).toList();
    }

    /** A measure over all products. */
    public Estimate measure(String name) {
        return Sample.estimate(replicates(name));
    }

    /** A measure of one product. */
    public Estimate measure(String name, String product) {
        return Sample.estimate(samples.get(problem.productIndex(product)).column(problem.measureIndex(name)));
    }

    /** The measure that the problem optimises. */
    public Estimate objective() {
        return measure(problem.objective());
    }

    /** The value that a constraint limits, on average over the periods. */
    public Estimate value(Constraint constraint) {
        return Sample.estimate(Sample.replicatesOf(Total.of(problem, constraint), samples));
    }

    /**
     * Whether the estimate keeps the limit, up to a relative 1e-7 for rounding. A limit in every period must have held
     * in all, or in its share of them if chance has a part. On a log, the whole interval must keep it.
     */
    public boolean meets(Constraint constraint) {
        if (constraint.isInEveryPeriod()) {
            return periods(constraint)
                    .filter(found -> found.kept() >= (found.byChance() ? constraint.shareOfPeriods() : 1))
                    .isPresent();
        }
        Estimate value = value(constraint);
        double doubt = Dynamics.isRecorded(problem) ? value.ci95() : 0;
        return PeriodTally.keeps(constraint, value.mean() + (constraint.isUpper() ? doubt : -doubt));
    }

    /** Whether it keeps all of the problem's limits. */
    public boolean meetsAllLimits() {
        return problem.constraints().stream().allMatch(this::meets);
    }

    /**
     * How much better the objective is than another policy's from the same evaluator, as a share of the other's. It is
     * negative where this policy is worse. Where the other's is 0, the share is of this policy's.
     */
    public Estimate savingOver(Evaluation other) {
        return saving(replicates(problem.objective()), other);
    }

    /**
     * The same for policies that use the limits differently: what this one uses more or less of each counts at that
     * limit's shadow price.
     */
    public Estimate savingOver(Evaluation other, List<Double> shadowPrices) {
        return saving(priced(other, shadowPrices), other);
    }

    /**
     * The same in the objective's own units, which also makes sense where the other's is near 0, as a profit may be.
     */
    public Estimate gainOver(Evaluation other, List<Double> shadowPrices) {
        double[] ours = priced(other, shadowPrices);
        double[] theirs = other.replicates(problem.objective());
        return Sample.estimate(
                Vectors.of(ours.length, r -> problem.maximizes() ? ours[r] - theirs[r] : theirs[r] - ours[r]));
    }

    private double[] priced(Evaluation other, List<Double> shadowPrices) {
        double[] ours = replicates(problem.objective());
        for (int index = 0; index < shadowPrices.size(); index++) {
            Constraint limit = problem.constraints().get(index);
            if (limit.isInEveryPeriod()) {
                // Both had the same capacity, and what one leaves unused is worth nothing.
                continue;
            }
            Total total = Total.of(problem, limit);
            double price = shadowPrices.get(index) * (limit.isUpper() == problem.maximizes() ? -1 : 1);
            Vectors.addScaled(ours, price, Sample.replicatesOf(total, samples));
            Vectors.addScaled(ours, -price, Sample.replicatesOf(total, other.samples));
        }
        return ours;
    }

    private Estimate saving(double[] ours, Evaluation other) {
        double[] theirs = other.replicates(problem.objective());
        double base = Vectors.mean(theirs) != 0 ? Vectors.mean(theirs) : Vectors.mean(ours);
        if (base == 0) {
            return new Estimate(0, 0);
        }
        double gap = (Vectors.mean(theirs) - Vectors.mean(ours)) / base;
        // The delta method for a ratio of paired means.
        double[] residuals = Vectors.of(ours.length, r -> (theirs[r] - ours[r] - gap * theirs[r]) / base);
        double saving = gap * Math.signum(base) * (problem.maximizes() ? -1 : 1);
        return new Estimate(saving + 0.0, Sample.estimate(residuals).ci95());
    }

    private double[] replicates(String measure) {
        return Sample.replicatesOf(Total.of(problem, measure), samples);
    }
}
