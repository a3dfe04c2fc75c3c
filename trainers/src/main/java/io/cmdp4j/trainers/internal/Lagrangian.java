package io.cmdp4j.trainers.internal;

import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Total;
import io.cmdp4j.core.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A problem in the form that the methods work in: minimise Σ cost subject to Σ usage ≤ bound for each limit, summed over
 * the products. "Maximize" and "at least" become changes of sign here, and nowhere else.
 */
public final class Lagrangian {
    /** A bound that no usage reaches. Finite, so that a price of 0 on it charges 0. */
    public static final double UNLIMITED = 1e200;

    /**
     * One product's part in the objective or in a limit.
     *
     * @param limit the index of the limit; -1 for the objective
     * @param measure the index of the measure
     * @param weight what the measure is multiplied by
     */
    public record Term(int limit, int measure, double weight) {
        /** Its value, given the product's measures. */
        public double of(double[] measures) {
            return weight * measures[measure];
        }
    }

    private final Problem problem;
    private final List<Term> costs = new ArrayList<>();
    private final List<List<Term>> usages = new ArrayList<>();
    private final List<Total> totals = new ArrayList<>();
    private final double[] bounds;

    /** The standard form of a problem. */
    public Lagrangian(Problem problem) {
        this.problem = problem;
        Total objective = Total.of(problem, problem.objective());
        for (int product = 0; product < objective.size(); product++) {
            costs.add(new Term(-1, objective.measure(), (problem.maximizes() ? -1 : 1) * objective.weight(product)));
            usages.add(new ArrayList<>());
        }
        bounds = new double[problem.constraints().size()];
        for (int limit = 0; limit < bounds.length; limit++) {
            Total total = Total.of(problem, problem.constraints().get(limit));
            totals.add(total);
            bounds[limit] = sign(limit) * problem.constraints().get(limit).limit();
            for (int term = 0; term < total.size(); term++) {
                usages.get(total.product(term)).add(new Term(limit, total.measure(), sign(limit) * total.weight(term)));
            }
        }
    }

    private Lagrangian(Lagrangian other) {
        problem = other.problem;
        costs.addAll(other.costs);
        usages.addAll(other.usages);
        totals.addAll(other.totals);
        bounds = other.bounds();
    }

    /** The same form with each bound lowered by a slack. */
    public Lagrangian tightened(double[] slacks) {
        Lagrangian form = new Lagrangian(this);
        Vectors.addScaled(form.bounds, -1, slacks);
        return form;
    }

    /** The form in which one limit's usage is the cost, and no longer limited. The other limits are kept or lifted. */
    public Lagrangian pursuing(int limit, boolean keepOthers) {
        Lagrangian form = new Lagrangian(this);
        Arrays.setAll(form.bounds, other -> keepOthers && other != limit ? bounds[other] : UNLIMITED);
        for (int product = 0; product < products(); product++) {
            double weight = usages(product).stream()
                    .filter(usage -> usage.limit() == limit)
                    .mapToDouble(Term::weight)
                    .sum();
            form.costs.set(product, new Term(-1, total(limit).measure(), weight));
        }
        return form;
    }

    /** The problem as the user stated it. */
    public Problem problem() {
        return problem;
    }

    /** The number of products. */
    public int products() {
        return costs.size();
    }

    /** The number of limits, K. */
    public int limits() {
        return bounds.length;
    }

    /** Each limit's bound, in a new array. */
    public double[] bounds() {
        return bounds.clone();
    }

    /** A product's part in the objective. */
    public Term cost(int product) {
        return costs.get(product);
    }

    /** A product's parts in the limits that it counts toward. */
    public List<Term> usages(int product) {
        return usages.get(product);
    }

    /** A product's part in the objective, and then its parts in the limits. */
    public List<Term> terms(int product) {
        return Stream.concat(Stream.of(cost(product)), usages(product).stream()).toList();
    }

    /** What a limit is on, with the user's sign. */
    public Total total(int limit) {
        return totals.get(limit);
    }

    /** The weight of each measure in one term. */
    public double[] weights(Term term) {
        return Vectors.of(problem.measureNames().size(), measure -> measure == term.measure() ? term.weight() : 0);
    }

    /** The weight of each of a product's measures in cost + Σ price·usage. */
    public double[] weights(int product, double[] prices) {
        return weights(product, 1, prices);
    }

    /** The weight of each of a product's measures in costWeight·cost + Σ price·usage. */
    public double[] weights(int product, double costWeight, double[] prices) {
        double[] weights = new double[problem.measureNames().size()];
        weights[cost(product).measure()] = costWeight * cost(product).weight();
        for (Term usage : usages(product)) {
            weights[usage.measure()] += prices[usage.limit()] * usage.weight();
        }
        return weights;
    }

    /** The objective with the user's sign, given every product's measures. */
    public double objective(List<double[]> measures) {
        double sum = 0;
        for (int product = 0; product < products(); product++) {
            sum += cost(product).of(measures.get(product));
        }
        return problem.maximizes() ? -sum : sum;
    }

    /** Each limited total with the user's sign, given every product's measures. */
    public double[] values(List<double[]> measures) {
        return Vectors.of(limits(), limit -> total(limit).valueOf(measures::get));
    }

    /** Usage less bound for each limit: the subgradient in the prices, the paper's (20). */
    public double[] excess(List<double[]> measures) {
        double[] values = values(measures);
        return Vectors.of(limits(), limit -> sign(limit) * values[limit] - bounds[limit]);
    }

    private int sign(int limit) {
        return problem.constraints().get(limit).isUpper() ? 1 : -1;
    }
}
