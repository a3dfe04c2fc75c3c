package io.cmdp4j.trainers.internal.mixing;

import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Simulation;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.Lagrangian;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Chooses each party's mixture from its options so that the limits hold on fresh random numbers too.
 *
 * <p>Whatever wins a comparison was partly lucky in it, and over many products that luck adds up to a broken limit. So
 * there are three stages, each on new numbers: a short simulation screens all options, a longer one ranks the best, and
 * the longest only measures the usage of those chosen. The aim lies inside each limit by a margin that covers the error
 * of that measurement and of an equally long final evaluation.
 */
public final class Landing {
    /** The chance that is accepted of any limit being missed in the final evaluation. */
    private static final double RISK = 0.01;

    private static final int RANKED = 3;
    private static final int MOST_ROUNDS = 6;

    private final Lagrangian lagrangian;
    private final List<Party> parties;
    private final Gauge.Choice gauges;
    private final long seed;
    private final int periods;

    /** A landing whose last stage simulates about so many periods of each product. */
    public Landing(Lagrangian lagrangian, List<Party> parties, Gauge.Choice gauges, long seed, int periods) {
        this.gauges = gauges;
        this.lagrangian = lagrangian;
        this.parties = parties;
        this.seed = seed;
        this.periods = periods;
    }

    /** Chooses among each party's options, each of which is a policy for every member. */
    public Choice land(List<List<List<Policy>>> options) {
        Stage screening = new Stage(options, "screening", periods / 16);
        screening.add(
                party -> IntStream.range(0, options.get(party).size()).boxed().toList());
        Stage ranking = new Stage(options, "ranking", periods / 4);
        Stage measuring = new Stage(options, "landing", periods);
        double[] aims = lagrangian.bounds();
        for (int round = 0; ; round++) {
            // Usage on new numbers will differ, so what would be chosen at tighter and looser limits goes on too.
            double reach = 3 * Math.pow(4, round);
            Mix screened = screening.solve(aims);
            ranking.add(party -> screening.best(party, screened));
            screening.promote(ranking, screened, aims, reach);
            Mix ranked = ranking.solve(aims);
            if (lagrangian.limits() == 0) {
                return ranking.result(ranked, ranked);
            }
            ranking.promote(measuring, ranked, aims, reach);
            Mix landed = measuring.solveRankedBy(ranking, ranked, aims);
            for (int pass = 0; pass < 2; pass++) {
                aims = lagrangian.bounds();
                double errors = Sample.quantile(1 - RISK / aims.length) * Math.sqrt(2);
                Vectors.addScaled(aims, -errors, measuring.standardErrors(landed));
                landed = measuring.solveRankedBy(ranking, ranked, aims);
            }
            if (landed.isFeasible() || round == MOST_ROUNDS) {
                return measuring.result(landed, ranked);
            }
        }
    }

    /** Some of each party's options, simulated on one set of random numbers. */
    private final class Stage {
        private final List<List<List<Policy>>> options;
        private final Gauge gauge;
        /** For each party, by option: a sample for each member. The order is that of the menu's columns. */
        private final List<Map<Integer, List<Sample>>> samples = new ArrayList<>();

        Stage(List<List<List<Policy>>> options, String purpose, int length) {
            this.options = options;
            gauge = gauges.insteadOf(
                    Simulation.withIntervals(lagrangian.problem().criterion(), seed, purpose, length));
            parties.forEach(party -> samples.add(new LinkedHashMap<>()));
        }

        void add(IntFunction<List<Integer>> optionsOfParty) {
            Parallel.forEach(parties.size(), party -> {
                for (int option : optionsOfParty.apply(party)) {
                    samples.get(party)
                            .computeIfAbsent(
                                    option,
                                    key -> parties.get(party)
                                            .measure(gauge, options.get(party).get(key)));
                }
            });
        }

        /** Adds to the next stage what is chosen at the aims, and with each moved by so many standard errors. */
        void promote(Stage next, Mix central, double[] aims, double reach) {
            next.add(party -> optionsAt(party, central.support(party)));
            double[] errors = standardErrors(central);
            for (int direction = 0; direction < Math.min(4, 2 * aims.length); direction++) {
                int way = direction;
                // All limits together, then neighbours against each other.
                double[] moved = Vectors.of(aims.length, limit -> {
                    int sign = (way + (way / 2) * limit) % 2 == 0 ? -1 : 1;
                    return aims[limit] + sign * reach * errors[limit];
                });
                Mix mix = solve(moved);
                next.add(party -> optionsAt(party, mix.support(party)));
            }
        }

        List<Integer> best(int party, Mix mix) {
            Menu menu = menu(party);
            double[] prices = mix.prices();
            return optionsAt(
                    party,
                    IntStream.range(0, menu.size())
                            .boxed()
                            .sorted(Comparator.comparingDouble(column -> menu.priced(column, mix.costWeight(), prices)))
                            .limit(RANKED)
                            .toList());
        }

        Mix solve(double[] aims) {
            return Mixer.solve(
                    IntStream.range(0, parties.size()).mapToObj(this::menu).toList(), aims);
        }

        /**
         * Solves with this stage's usage, but with costs shifted so that cost + price·usage is as the earlier stage found
         * it. Which option wins then owes nothing to this stage's luck.
         */
        Mix solveRankedBy(Stage earlier, Mix ranked, double[] aims) {
            double[] prices = ranked.isFeasible() ? ranked.prices() : new double[aims.length];
            List<Menu> menus = new ArrayList<>();
            for (int index = 0; index < parties.size(); index++) {
                Party party = parties.get(index);
                List<Column> columns = new ArrayList<>();
                for (int option : samples.get(index).keySet()) {
                    Column now = party.column(samplesOf(index, option));
                    Column before = party.column(earlier.samplesOf(index, option));
                    columns.add(now.withCost(before.cost()
                            + before.charge(party.limits(), prices)
                            - now.charge(party.limits(), prices)));
                }
                menus.add(party.menu(columns));
            }
            return Mixer.solve(menus, aims);
        }

        double[] standardErrors(Mix mix) {
            List<Sample> mixed = new ArrayList<>();
            for (int party = 0; party < parties.size(); party++) {
                List<List<Sample>> byColumn = List.copyOf(samples.get(party).values());
                for (int member = 0; member < parties.get(party).size(); member++) {
                    int place = member;
                    mixed.add(Sample.mixed(
                            mix.weights(party),
                            byColumn.stream().map(members -> members.get(place)).toList()));
                }
            }
            return Vectors.of(
                    lagrangian.limits(),
                    limit -> Sample.standardError(Sample.replicatesOf(lagrangian.total(limit), mixed)));
        }

        Choice result(Mix mix, Mix priced) {
            List<List<Double>> weights = new ArrayList<>();
            for (int party = 0; party < parties.size(); party++) {
                double[] byOption = new double[options.get(party).size()];
                int column = 0;
                for (int option : samples.get(party).keySet()) {
                    byOption[option] = mix.weights(party)[column++];
                }
                weights.add(Vectors.boxed(byOption));
            }
            return new Choice(
                    weights,
                    Vectors.boxed((mix.isFeasible() && priced.isFeasible() ? priced : mix).prices()),
                    mix.isFeasible());
        }

        private Menu menu(int party) {
            return parties.get(party)
                    .menu(samples.get(party).values().stream()
                            .map(parties.get(party)::column)
                            .toList());
        }

        private List<Integer> optionsAt(int party, List<Integer> columns) {
            return columns.stream()
                    .map(List.copyOf(samples.get(party).keySet())::get)
                    .toList();
        }

        private List<Sample> samplesOf(int party, int option) {
            return Objects.requireNonNull(samples.get(party).get(option));
        }
    }
}
