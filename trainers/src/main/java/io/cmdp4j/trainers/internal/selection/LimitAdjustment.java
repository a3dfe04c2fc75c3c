package io.cmdp4j.trainers.internal.selection;

import io.cmdp4j.core.internal.Blend;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.lp.Column;
import io.cmdp4j.trainers.internal.lp.ColumnSet;
import io.cmdp4j.trainers.internal.lp.MixingSolution;
import io.cmdp4j.trainers.internal.lp.MixingSolver;
import io.cmdp4j.trainers.internal.rules.SampledColumn;
import io.cmdp4j.trainers.internal.workers.Candidate;
import io.cmdp4j.trainers.internal.workers.SimulationSpec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Moves a choice until it just keeps the limits when it is measured, at full length and as it will be used.
 *
 * <p>The mixing programme works on estimates from shorter simulations. Its choice is measured afresh, and then moved as
 * little as will put it on its aim, and so on. That corrects for the luck of whatever won, and for the way in which a
 * {@link Blend} differs from the mean of its members. The aim lies inside each limit by a margin that covers the error
 * of this measurement and of an equally long final evaluation.
 */
final class LimitAdjustment {
    /** For exact figures, a usage is on its aim within this share of the limit. */
    private static final double EXACT_TOLERANCE = 1e-5;

    private static final int MOST_TRIES = 16;

    /** After so many tries, a choice that keeps the limits will do, and one that does not aims further in. */
    private static final int PATIENCE = 6;

    /** Where steps are dear there are fewer tries, and room that is worth this share of the cost may stay unused. */
    private static final int MOST_COSTLY_TRIES = 4;

    private static final double NEGLIGIBLE = 0.01;
    /** What it costs to leave a measured choice, as a share of a group's cost. It doubles with each try. */
    private static final double MOVING_COST = 0.004;

    /** A blend that costs this share of all more than its members is tried again without the least of them. */
    private static final double LARGEST_LOSS = 0.002;

    private final ProductGroups groups;
    private final double[] bounds;
    private final SimulationSpec spec;
    private final List<List<Candidate>> options;
    private final boolean blends;
    private final boolean costly;
    private final double errorsTolerated;
    private final double caution;
    private final List<Map<Candidate, SampledColumn>> measured;

    /**
     * A choice, as it was measured.
     *
     * @param weights for each group, the weight of each option that it uses
     * @param columns each group's cost and usage
     * @param miss 0 if it keeps the limits with their margins; else the sum of its excesses, each as a share
     */
    record Result(List<Map<Integer, Double>> weights, List<Column> columns, double miss) {
        double cost() {
            return columns.stream().mapToDouble(Column::cost).sum();
        }
    }

    LimitAdjustment(
            ProductGroups groups, double[] bounds, Precision precision, List<List<Candidate>> options, boolean blends) {
        this.groups = groups;
        this.bounds = bounds;
        spec = precision.landing();
        costly = precision.costly();
        errorsTolerated = precision.tolerance();
        caution = precision.caution();
        this.options = options;
        this.blends = blends;
        measured = groups.map(group -> new HashMap<>());
    }

    /**
     * The best choice that was found from these estimates, which are each group's by option. Each limit's margin is in
     * standard errors.
     */
    Result adjust(List<Map<Integer, Column>> given, double[] expectedErrors, double[] margins) {
        List<Map<Integer, Column>> estimates =
                given.stream().<Map<Integer, Column>>map(LinkedHashMap::new).toList();
        double[] aims =
                Vectors.of(bounds.length, limit -> bounds[limit] - (margins[limit] - caution) * expectedErrors[limit]);
        List<Result> results = new ArrayList<>();
        for (int attempt = 0; attempt < 3; attempt++) {
            MixingSolution mix = MixingSolver.solve(
                    groups.map(group -> new ColumnSet(
                            groups.limits(group),
                            List.copyOf(estimates.get(group).values()))),
                    aims);
            if (attempt > 0 && !mix.isFeasible()) {
                break;
            }
            Result result = converge(estimates, weights(estimates, mix), mix.prices(), margins);
            results.add(result);
            if ((costly && attempt > 0)
                    || !(result.miss() > 0
                            ? replaceEstimates(estimates, result)
                            : blends && !costly && dropCostlyMembers(estimates, result, mix.prices()))) {
                break;
            }
        }
        return best(results);
    }

    private Result converge(
            List<Map<Integer, Column>> estimates, List<Map<Integer, Double>> first, double[] prices, double[] margins) {
        List<Result> results = new ArrayList<>();
        List<Map<Integer, Double>> weights = first;
        int patience = costly ? 1 : PATIENCE;
        for (int tries = 0; tries < (costly ? MOST_COSTLY_TRIES : MOST_TRIES); tries++) {
            List<SampledColumn> columns = measure(weights);
            double[][] usage = groups.usage(columns);
            double[] aims = new double[bounds.length];
            double miss = 0;
            boolean settled = true;
            for (int limit = 0; limit < bounds.length; limit++) {
                double error = Sample.standardError(usage[limit]);
                double mean = Vectors.mean(usage[limit]);
                double tolerance = errorsTolerated * error + EXACT_TOLERANCE * Math.abs(bounds[limit]);
                double over = mean
                        - (bounds[limit] - (margins[limit] - errorsTolerated) * error)
                        - 1e-9 * Math.abs(bounds[limit]);
                boolean onAim = over <= 0 && over >= -2.5 * tolerance;
                miss += Math.max(0, over) / (Math.abs(bounds[limit]) + Math.abs(mean) + Double.MIN_NORMAL);
                double negligible =
                        costly ? NEGLIGIBLE * Math.abs(columns.get(0).column().cost()) : 0;
                settled &= onAim || (over < 0 && (-over * prices[limit] <= negligible || tries >= patience));
                double aim = mean - over - tolerance * Math.pow(1.5, Math.max(0, tries - patience));
                // A limit of 0 on what cannot be negative leaves no room for a margin.
                aims[limit] =
                        onAim && groups.count() > 1 ? mean : bounds[limit] == 0 && mean > 0 ? Math.max(0, aim) : aim;
            }
            Result result = new Result(
                    weights, columns.stream().map(SampledColumn::column).toList(), miss);
            results.add(result);

            weights = settled ? weights : moved(estimates, result, aims, Math.pow(2, tries));
            if (weights.equals(result.weights())) {
                break;
            }
        }
        return best(results);
    }

    /** Each group may stay as it was measured, or give weight to its options, whose estimates get the same error. */
    private List<Map<Integer, Double>> moved(
            List<Map<Integer, Column>> estimates, Result now, double[] aims, double reluctance) {
        double moving = MOVING_COST
                * reluctance
                * now.columns().stream()
                        .mapToDouble(column -> Math.abs(column.cost()))
                        .average()
                        .orElseThrow();
        MixingSolution mix = MixingSolver.solve(
                groups.map(group -> {
                    Map<Integer, Double> weights = now.weights().get(group);
                    Column error = now.columns().get(group).plus(-1, predicted(estimates.get(group), weights));
                    // Groups that are randomised already move first, so that few are.
                    Column shift = error.plusCost(moving * (weights.size() > 1 ? 1 : 3));
                    return new ColumnSet(
                            groups.limits(group),
                            Stream.concat(
                                            estimates.get(group).values().stream()
                                                    .map(column -> column.plus(1, shift)),
                                            Stream.of(now.columns().get(group)))
                                    .toList());
                }),
                aims);
        if (!mix.isFeasible()) {
            return now.weights();
        }
        return groups.map(group -> {
            List<Integer> order = List.copyOf(estimates.get(group).keySet());
            double[] shares = mix.weights(group);
            Map<Integer, Double> weights = new TreeMap<>();
            now.weights().get(group).forEach((option, weight) -> weights.put(option, weight * shares[order.size()]));
            IntStream.range(0, order.size())
                    .forEach(column -> weights.merge(order.get(column), shares[column], Double::sum));
            weights.values().removeIf(weight -> weight == 0);
            return weights;
        });
    }

    /** Two policies that keep to different states, such as other days for ordering, blend badly. */
    private boolean dropCostlyMembers(List<Map<Integer, Column>> estimates, Result result, double[] prices) {
        boolean dropped = false;
        for (int group = 0; group < options.size(); group++) {
            int[] limits = groups.limits(group);
            Map<Integer, Double> weights = result.weights().get(group);
            Column loss = result.columns().get(group).plus(-1, predicted(estimates.get(group), weights));
            if (limits.length == 1
                    && weights.size() > 1
                    && loss.cost() + loss.charge(limits, prices) > LARGEST_LOSS * Math.abs(result.cost())) {
                List<Integer> heaviestFirst = new ArrayList<>(weights.keySet());
                heaviestFirst.sort(Comparator.comparingDouble(option -> -weights.getOrDefault(option, 0.0)));
                estimates.get(group).remove(heaviestFirst.get(1));
                dropped = true;
            }
        }
        return dropped;
    }

    /** A short simulation can miss the rare use that breaks a limit of 0. Returns whether any estimate changed. */
    private boolean replaceEstimates(List<Map<Integer, Column>> estimates, Result result) {
        measureAll(group -> result.weights().get(group).keySet().stream()
                .map(options.get(group)::get)
                .toList());
        boolean changed = false;
        for (int group = 0; group < options.size(); group++) {
            for (int option : result.weights().get(group).keySet()) {
                Column column = known(group, options.get(group).get(option)).raisedBy(caution);
                changed |= !column.equals(estimates.get(group).put(option, column));
            }
        }
        return changed;
    }

    /** A blend is measured as one policy, and a mixture by its members. */
    private List<SampledColumn> measure(List<Map<Integer, Double>> weights) {
        List<List<Candidate.Share>> shares =
                groups.map(group -> MixtureWeights.shares(weights.get(group), options.get(group), blends));
        measureAll(group ->
                shares.get(group).stream().map(Candidate.Share::candidate).toList());
        return groups.map(group -> SampledColumn.mixed(
                shares.get(group).stream().mapToDouble(Candidate.Share::weight).toArray(),
                shares.get(group).stream()
                        .map(share -> known(group, share.candidate()))
                        .toList()));
    }

    private void measureAll(IntFunction<List<Candidate>> wanted) {
        groups.measureNew(spec, measured, wanted, (group, candidate) -> candidate);
    }

    private SampledColumn known(int group, Candidate candidate) {
        return Objects.requireNonNull(measured.get(group).get(candidate));
    }

    private static Column predicted(Map<Integer, Column> estimates, Map<Integer, Double> weights) {
        Column any = estimates.values().iterator().next();
        Column sum = any.plus(-1, any);
        for (Map.Entry<Integer, Double> option : weights.entrySet()) {
            sum = sum.plus(option.getValue(), Objects.requireNonNull(estimates.get(option.getKey())));
        }
        return sum;
    }

    private static Result best(List<Result> results) {
        return Collections.min(results, Comparator.comparingDouble(Result::miss).thenComparingDouble(Result::cost));
    }

    /** The weights that a solution gives each group's options. */
    static List<Map<Integer, Double>> weights(List<Map<Integer, Column>> estimates, MixingSolution mix) {
        return IntStream.range(0, estimates.size())
                .<Map<Integer, Double>>mapToObj(group -> {
                    List<Integer> order = List.copyOf(estimates.get(group).keySet());
                    Map<Integer, Double> weights = new TreeMap<>();
                    mix.support(group).forEach(column -> weights.put(order.get(column), mix.weights(group)[column]));
                    return weights;
                })
                .toList();
    }
}
