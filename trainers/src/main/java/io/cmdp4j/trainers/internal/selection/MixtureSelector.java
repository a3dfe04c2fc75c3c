package io.cmdp4j.trainers.internal.selection;

import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.learner.Source;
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
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Chooses each group's mixture from its options so that the limits hold on fresh random numbers too.
 *
 * <p>Whatever wins a comparison was partly lucky in it, and over many products that luck adds up to a broken limit. So
 * there are three stages, each on new numbers: a short simulation screens all options, a longer one ranks the best, and
 * the longest is the {@link LimitAdjustment}'s, which measures only what is chosen.
 */
public final class MixtureSelector {

    /** With one limit, the share of the cost that may be lost for want of better options. */
    private static final double LARGEST_GAP = 0.003;

    /** With more options for a group than these, each is simulated for less long. */
    private static final int USUAL_OPTIONS = 24;

    /** As a share of a limit. Even exact figures need options on the safe side, since a blend is not their mean. */
    private static final double LEAST_ERROR = 5e-4;

    private static final int RANKED = 3;
    private static final int MOST_ROUNDS = 3;

    private final ProductGroups groups;
    private final double[] bounds;
    private final Precision precision;

    /** A selector that keeps these bounds. */
    public MixtureSelector(ProductGroups groups, double[] bounds, Precision precision) {
        this.groups = groups;
        this.bounds = bounds;
        this.precision = precision;
    }

    /**
     * A choice, and what it tells about its options.
     *
     * @param weights the choice
     * @param sets the options that were ranked
     * @param aims the bounds less a margin
     * @param last gives the choice to end with, once training is over. On a log, the {@link OrderedTests} make it
     */
    @SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
    public record Selection(
            MixtureWeights weights, List<ColumnSet> sets, double[] aims, Supplier<MixtureWeights> last) {
        /**
         * The prices at which new options would help, if any would. That is so if the limits are missed, or if keeping
         * them costs clearly more than the prices of training say it should.
         */
        public Optional<double[]> pricesWanted(double[] trained) {
            MixingSolution mix = MixingSolver.solve(sets, aims);
            double cost = 0;
            double least = -Vectors.dot(trained, aims);
            for (int group = 0; group < sets.size(); group++) {
                ColumnSet set = sets.get(group);
                cost += set.addUsage(mix.weights(group), new double[aims.length]);
                least += IntStream.range(0, set.size())
                        .mapToDouble(column -> set.priced(column, 1, trained))
                        .min()
                        .orElseThrow();
            }

            double[] prices = mix.prices();
            if (!mix.isFeasible()) {
                return Optional.of(Vectors.of(
                        prices.length, limit -> prices[limit] > 0 ? Double.POSITIVE_INFINITY : trained[limit]));
            }
            boolean farOff = IntStream.range(0, prices.length).anyMatch(limit -> prices[limit] > 2 * trained[limit]);
            return !weights.feasible()
                            || (farOff && cost - least > LARGEST_GAP * Math.sqrt(prices.length) * Math.abs(cost))
                    ? Optional.of(prices)
                    : Optional.empty();
        }
    }

    /** Chooses among each group's options. If it {@code blends}, each group gets one policy, and else a mixture. */
    public Selection select(List<List<Candidate>> options, boolean blends) {
        int crowding = blends ? 1 + options.get(0).size() / USUAL_OPTIONS : 1;
        int parts = precision.source() == Source.LOG ? 1 : (precision.costly() ? 8 : 4) * crowding;
        Stage ranking = new Stage(options, precision.spec("ranking", parts));
        Stage screening = precision.ranksOnce() ? ranking : new Stage(options, precision.spec("screening", 4 * parts));
        screening.add(
                group -> IntStream.range(0, options.get(group).size()).boxed().toList());
        LimitAdjustment adjustment = new LimitAdjustment(groups, bounds, precision, options, blends);
        MixingSolution screened = screening.solve(bounds);
        ranking.add(group -> screening.best(group, screened.duals(group)));
        for (int round = 0; ; round++) {
            // Usage on new numbers will differ, so what would be chosen at tighter and looser limits goes on too.
            int before = ranking.size();
            screening.promote(ranking, screened, bounds, 3 * Math.pow(4, round));
            if (round > 0 && round < MOST_ROUNDS && ranking.size() == before) {
                continue;
            }
            MixingSolution ranked = ranking.solve(bounds);

            // As they will be at full length.
            double[] errors = new double[bounds.length];
            Vectors.addScaled(errors, 1 / Math.sqrt(parts), ranking.standardErrors(ranked));
            LimitAdjustment.Result result = bounds.length == 0
                    ? new LimitAdjustment.Result(LimitAdjustment.weights(ranking.columns(), ranked), List.of(), 0)
                    : adjustment.adjust(
                            ranking.columns(),
                            errors,
                            Vectors.of(bounds.length, limit -> precision.margin(bounds.length)));
            if (result.miss() == 0 || round == MOST_ROUNDS) {
                MixtureWeights weights = MixtureWeights.of(
                        result.weights(), options, ranked.prices(), result.miss() == 0 && ranked.isFeasible(), blends);
                return new Selection(
                        weights,
                        groups.map(ranking::set),
                        Vectors.of(bounds.length, limit -> bounds[limit] - 4 * errors[limit]),
                        () -> precision.source() != Source.LOG || bounds.length == 0
                                ? weights
                                : OrderedTests.last(
                                                groups,
                                                options,
                                                precision,
                                                margins -> adjustment.adjust(ranking.columns(), errors, margins))
                                        .map(used -> MixtureWeights.of(
                                                used, options, ranked.prices(), ranked.isFeasible(), blends))
                                        .orElse(weights));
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
            groups.measureNew(
                    spec,
                    samples,
                    optionsOfGroup,
                    (group, option) -> options.get(group).get(option));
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
                    return aims[limit] + sign * reach * Math.max(errors[limit], LEAST_ERROR * Math.abs(aims[limit]));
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
            return MixingSolver.solve(groups.map(this::set), aims);
        }

        /** How many options it has measured. */
        int size() {
            return samples.stream().mapToInt(Map::size).sum();
        }

        /** Each group's columns by option. */
        List<Map<Integer, Column>> columns() {
            return groups.map(group -> {
                Map<Integer, Column> columns = new LinkedHashMap<>();
                samples.get(group)
                        .forEach((option, sample) -> columns.put(option, sample.raisedBy(precision.caution())));
                return columns;
            });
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
    }
}
