package io.cmdp4j.trainers.internal.selection;

import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.lp.Column;
import io.cmdp4j.trainers.internal.lp.ColumnSet;
import io.cmdp4j.trainers.internal.lp.DualPrices;
import io.cmdp4j.trainers.internal.lp.MixingSolution;
import io.cmdp4j.trainers.internal.lp.MixingSolver;
import io.cmdp4j.trainers.internal.rules.SampledColumn;
import io.cmdp4j.trainers.internal.workers.Candidate;
import io.cmdp4j.trainers.internal.workers.SimulationSpec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Chooses each group's mixture from its options so that the limits hold on fresh random numbers too.
 *
 * <p>Whatever wins a comparison was partly lucky in it, and over many products that luck adds up to a broken limit. So
 * there are three stages, each on new numbers: a short simulation screens all options, a longer one ranks the best, and
 * the longest only measures the usage of those chosen. The aim lies inside each limit by a margin that covers the error
 * of that measurement and of an equally long final evaluation.
 */
public final class MixtureSelector {
    /** The chance that is accepted of any limit being missed in the final evaluation. */
    private static final double RISK = 0.01;

    private static final int RANKED = 3;
    private static final int MOST_ROUNDS = 6;

    private final ProductGroups groups;
    private final double[] bounds;
    private final Precision precision;

    /** A selector that keeps these bounds. */
    public MixtureSelector(ProductGroups groups, double[] bounds, Precision precision) {
        this.groups = groups;
        this.bounds = bounds;
        this.precision = precision;
    }

    /** Chooses among each group's options. */
    public MixtureWeights select(List<List<Candidate>> options) {
        Stage screening = new Stage(options, precision.spec("screening", 16));
        screening.add(
                group -> IntStream.range(0, options.get(group).size()).boxed().toList());
        Stage ranking = new Stage(options, precision.spec("ranking", 4));
        Stage measuring = new Stage(options, precision.spec("landing", 1));
        double[] aims = bounds.clone();
        for (int round = 0; ; round++) {
            // Usage on new numbers will differ, so what would be chosen at tighter and looser limits goes on too.
            double reach = 3 * Math.pow(4, round);
            MixingSolution screened = screening.solve(aims);
            ranking.add(group -> screening.best(group, screened.duals(group)));
            screening.promote(ranking, screened, aims, reach);
            MixingSolution ranked = ranking.solve(aims);
            if (bounds.length == 0) {
                return ranking.result(ranked, ranked);
            }
            ranking.promote(measuring, ranked, aims, reach);
            MixingSolution selected = measuring.solveRankedBy(ranking, ranked, aims);
            for (int pass = 0; pass < 2; pass++) {
                aims = bounds.clone();
                double errors = Sample.quantile(1 - RISK / aims.length) * Math.sqrt(2);
                Vectors.addScaled(aims, -errors, measuring.standardErrors(selected));
                selected = measuring.solveRankedBy(ranking, ranked, aims);
            }
            if (selected.isFeasible() || round == MOST_ROUNDS) {
                return measuring.result(selected, ranked);
            }
        }
    }

    /** Some of each group's options, simulated on one set of random numbers. */
    private final class Stage {
        private final List<List<Candidate>> options;
        private final SimulationSpec spec;
        /** For each group, by option. The order is that of the column set's columns. */
        private final List<Map<Integer, SampledColumn>> samples = new ArrayList<>();

        Stage(List<List<Candidate>> options, SimulationSpec spec) {
            this.options = options;
            this.spec = spec;
            options.forEach(group -> samples.add(new LinkedHashMap<>()));
        }

        void add(IntFunction<List<Integer>> optionsOfGroup) {
            List<List<Integer>> fresh = byGroup(group -> optionsOfGroup.apply(group).stream()
                    .distinct()
                    .filter(option -> !samples.get(group).containsKey(option))
                    .toList());
            List<List<SampledColumn>> measured = groups.measure(
                    spec,
                    byGroup(group -> fresh.get(group).stream()
                            .map(options.get(group)::get)
                            .toList()));
            for (int group = 0; group < fresh.size(); group++) {
                for (int index = 0; index < fresh.get(group).size(); index++) {
                    samples.get(group)
                            .put(
                                    fresh.get(group).get(index),
                                    measured.get(group).get(index));
                }
            }
        }

        /** Adds to the next stage what is chosen at the aims, and with each moved by so many standard errors. */
        void promote(Stage next, MixingSolution central, double[] aims, double reach) {
            List<MixingSolution> mixes = new ArrayList<>(List.of(central));
            double[] errors = standardErrors(central);
            for (int direction = 0; direction < Math.min(4, 2 * aims.length); direction++) {
                int way = direction;
                // All limits together, then neighbours against each other.
                double[] moved = Vectors.of(aims.length, limit -> {
                    int sign = (way + (way / 2) * limit) % 2 == 0 ? -1 : 1;
                    return aims[limit] + sign * reach * errors[limit];
                });
                mixes.add(solve(moved));
            }
            next.add(group -> optionsAt(
                    group,
                    mixes.stream().flatMap(mix -> mix.support(group).stream()).toList()));
        }

        List<Integer> best(int group, DualPrices duals) {
            ColumnSet set = set(group);
            return optionsAt(
                    group,
                    IntStream.range(0, set.size())
                            .boxed()
                            .sorted(Comparator.comparingDouble(
                                    column -> set.priced(column, duals.costWeight(), duals.prices())))
                            .limit(RANKED)
                            .toList());
        }

        MixingSolution solve(double[] aims) {
            return MixingSolver.solve(byGroup(this::set), aims);
        }

        /**
         * Solves with this stage's usage, but with costs shifted so that cost + price·usage is as the earlier stage
         * found it. Which option wins then owes nothing to this stage's luck.
         */
        MixingSolution solveRankedBy(Stage earlier, MixingSolution ranked, double[] aims) {

            return MixingSolver.solve(
                    byGroup(group -> {
                        int[] limits = groups.limits(group);
                        DualPrices duals = ranked.duals(group);
                        return new ColumnSet(
                                limits,
                                samples.get(group).entrySet().stream()
                                        .map(option -> {
                                            Column now = option.getValue().column();
                                            Column before = Objects.requireNonNull(earlier.samples
                                                            .get(group)
                                                            .get(option.getKey()))
                                                    .column();
                                            return now.withCost(before.cost()
                                                    + duals.costWeight()
                                                            * (before.charge(limits, duals.prices())
                                                                    - now.charge(limits, duals.prices())));
                                        })
                                        .toList());
                    }),
                    aims);
        }

        double[] standardErrors(MixingSolution mix) {
            double[][] usage = new double[bounds.length][];
            for (int group = 0; group < groups.count(); group++) {
                List<SampledColumn> columns = List.copyOf(samples.get(group).values());
                for (int column : mix.support(group)) {
                    columns.get(column).addUsage(mix.weights(group)[column], groups.limits(group), usage);
                }
            }
            return Vectors.of(usage.length, limit -> Sample.standardError(usage[limit]));
        }

        MixtureWeights result(MixingSolution mix, MixingSolution priced) {
            List<List<Double>> weights = new ArrayList<>();
            for (int group = 0; group < groups.count(); group++) {
                double[] byOption = new double[options.get(group).size()];
                int column = 0;
                for (int option : samples.get(group).keySet()) {
                    byOption[option] = mix.weights(group)[column++];
                }
                weights.add(Vectors.boxed(byOption));
            }
            return new MixtureWeights(
                    weights,
                    Vectors.boxed((mix.isFeasible() && priced.isFeasible() ? priced : mix).prices()),
                    mix.isFeasible());
        }

        private ColumnSet set(int group) {
            return new ColumnSet(
                    groups.limits(group),
                    samples.get(group).values().stream()
                            .map(SampledColumn::column)
                            .toList());
        }

        private List<Integer> optionsAt(int group, List<Integer> columns) {
            return columns.stream()
                    .map(List.copyOf(samples.get(group).keySet())::get)
                    .toList();
        }

        private <T> List<T> byGroup(IntFunction<T> ofGroup) {
            return IntStream.range(0, groups.count()).mapToObj(ofGroup).toList();
        }
    }
}
