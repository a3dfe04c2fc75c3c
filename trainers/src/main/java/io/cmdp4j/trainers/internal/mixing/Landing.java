package io.cmdp4j.trainers.internal.mixing;

import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.workers.Candidate;
import io.cmdp4j.trainers.internal.workers.Trial;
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

    private final Parties parties;
    private final double[] bounds;
    private final Precision precision;

    /** A landing within these bounds. */
    public Landing(Parties parties, double[] bounds, Precision precision) {
        this.parties = parties;
        this.bounds = bounds;
        this.precision = precision;
    }

    /** Chooses among each party's options. */
    public Choice land(List<List<Candidate>> options) {
        Stage screening = new Stage(options, precision.trial("screening", 16));
        screening.add(
                party -> IntStream.range(0, options.get(party).size()).boxed().toList());
        Stage ranking = new Stage(options, precision.trial("ranking", 4));
        Stage measuring = new Stage(options, precision.trial("landing", 1));
        double[] aims = bounds.clone();
        for (int round = 0; ; round++) {
            // Usage on new numbers will differ, so what would be chosen at tighter and looser limits goes on too.
            double reach = 3 * Math.pow(4, round);
            Mix screened = screening.solve(aims);
            ranking.add(party -> screening.best(party, screened.quote(party)));
            screening.promote(ranking, screened, aims, reach);
            Mix ranked = ranking.solve(aims);
            if (bounds.length == 0) {
                return ranking.result(ranked, ranked);
            }
            ranking.promote(measuring, ranked, aims, reach);
            Mix landed = measuring.solveRankedBy(ranking, ranked, aims);
            for (int pass = 0; pass < 2; pass++) {
                aims = bounds.clone();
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
        private final List<List<Candidate>> options;
        private final Trial trial;
        /** For each party, by option. The order is that of the menu's columns. */
        private final List<Map<Integer, Measured>> samples = new ArrayList<>();

        Stage(List<List<Candidate>> options, Trial trial) {
            this.options = options;
            this.trial = trial;
            options.forEach(party -> samples.add(new LinkedHashMap<>()));
        }

        void add(IntFunction<List<Integer>> optionsOfParty) {
            List<List<Integer>> fresh = byParty(party -> optionsOfParty.apply(party).stream()
                    .distinct()
                    .filter(option -> !samples.get(party).containsKey(option))
                    .toList());
            List<List<Measured>> measured = parties.measure(
                    trial,
                    byParty(party -> fresh.get(party).stream()
                            .map(options.get(party)::get)
                            .toList()));
            for (int party = 0; party < fresh.size(); party++) {
                for (int index = 0; index < fresh.get(party).size(); index++) {
                    samples.get(party)
                            .put(
                                    fresh.get(party).get(index),
                                    measured.get(party).get(index));
                }
            }
        }

        /** Adds to the next stage what is chosen at the aims, and with each moved by so many standard errors. */
        void promote(Stage next, Mix central, double[] aims, double reach) {
            List<Mix> mixes = new ArrayList<>(List.of(central));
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
            next.add(party -> optionsAt(
                    party,
                    mixes.stream().flatMap(mix -> mix.support(party).stream()).toList()));
        }

        List<Integer> best(int party, Quote quote) {
            Menu menu = menu(party);
            return optionsAt(
                    party,
                    IntStream.range(0, menu.size())
                            .boxed()
                            .sorted(Comparator.comparingDouble(
                                    column -> menu.priced(column, quote.costWeight(), quote.prices())))
                            .limit(RANKED)
                            .toList());
        }

        Mix solve(double[] aims) {
            return Mixer.solve(byParty(this::menu), aims);
        }

        /**
         * Solves with this stage's usage, but with costs shifted so that cost + price·usage is as the earlier stage found
         * it. Which option wins then owes nothing to this stage's luck.
         */
        Mix solveRankedBy(Stage earlier, Mix ranked, double[] aims) {

            return Mixer.solve(
                    byParty(party -> {
                        int[] limits = parties.limits(party);
                        Quote quote = ranked.quote(party);
                        return new Menu(
                                limits,
                                samples.get(party).entrySet().stream()
                                        .map(option -> {
                                            Column now = option.getValue().column();
                                            Column before = Objects.requireNonNull(earlier.samples
                                                            .get(party)
                                                            .get(option.getKey()))
                                                    .column();
                                            return now.withCost(before.cost()
                                                    + quote.costWeight()
                                                            * (before.charge(limits, quote.prices())
                                                                    - now.charge(limits, quote.prices())));
                                        })
                                        .toList());
                    }),
                    aims);
        }

        double[] standardErrors(Mix mix) {
            double[][] usage = new double[bounds.length][];
            for (int party = 0; party < parties.count(); party++) {
                List<Measured> columns = List.copyOf(samples.get(party).values());
                for (int column : mix.support(party)) {
                    columns.get(column).addUsage(mix.weights(party)[column], parties.limits(party), usage);
                }
            }
            return Vectors.of(usage.length, limit -> Sample.standardError(usage[limit]));
        }

        Choice result(Mix mix, Mix priced) {
            List<List<Double>> weights = new ArrayList<>();
            for (int party = 0; party < parties.count(); party++) {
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
            return new Menu(
                    parties.limits(party),
                    samples.get(party).values().stream().map(Measured::column).toList());
        }

        private List<Integer> optionsAt(int party, List<Integer> columns) {
            return columns.stream()
                    .map(List.copyOf(samples.get(party).keySet())::get)
                    .toList();
        }

        private <T> List<T> byParty(IntFunction<T> ofParty) {
            return IntStream.range(0, parties.count()).mapToObj(ofParty).toList();
        }
    }
}
