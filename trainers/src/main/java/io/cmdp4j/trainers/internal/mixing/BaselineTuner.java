package io.cmdp4j.trainers.internal.mixing;

import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RuleFamily;
import io.cmdp4j.core.internal.NamedRule;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Simulation;
import io.cmdp4j.trainers.internal.Lagrangian;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Tunes a baseline under the problem's limits. The mixing programme sets prices, each party searches its rules at those
 * prices, and so on until they settle: first on short simulations, then on long ones. The best rules are then landed
 * inside the limits just as learned policies are.
 */
public final class BaselineTuner {
    private static final int SHORT_PERIODS = 10_000;
    private static final int MANY_PARAMETER_PERIODS = 150_000;
    private static final int MOST_ROUNDS = 12;
    /** How many starts are followed down to a local optimum, for each parameter of the family. */
    private static final double RESTARTS_PER_PARAMETER = 0.7;

    private static final int FEWEST_RACING = 3;
    private static final int FINALISTS = 4;

    private final Lagrangian lagrangian;
    private final Gauge.Choice gauges;
    private final long seed;
    private final int periods;

    /** A tuner whose last simulations take about so many periods of each product. */
    public BaselineTuner(Lagrangian lagrangian, Gauge.Choice gauges, long seed, int periods) {
        this.gauges = gauges;
        this.lagrangian = lagrangian;
        this.seed = seed;
        this.periods = periods;
    }

    /** Tunes a baseline, which also tries each product's rules from a simpler one where its family contains them. */
    public Tuning tune(Baseline baseline, IntFunction<List<Policy>> simplerRules) {
        List<Party> parties = Party.of(lagrangian, baseline.shared());
        List<RuleSearch> rough =
                searches(baseline, parties, Gauge.Choice.SIMULATED, "rough tuning", Math.min(SHORT_PERIODS, periods));
        List<List<List<Integer>>> starts = Parallel.map(parties.size(), party -> {
            RuleFamily family = rough.get(party).family();
            List<List<Integer>> rules = new ArrayList<>(family.starts());
            simplerRules
                    .apply(parties.get(party).product(0))
                    .forEach(rule -> family.parametersOf(rule instanceof NamedRule named ? named.rule() : rule)
                            .ifPresent(rules::add));
            rough.get(party).tryAll(rules);
            return rules.stream().distinct().toList();
        });
        Mix first = settle(rough, Integer.MAX_VALUE);
        Parallel.forEach(parties.size(), party -> {
            RuleSearch search = rough.get(party);
            int restarts = (int)
                    Math.ceil(RESTARTS_PER_PARAMETER * starts.get(party).get(0).size());
            int stride = search.family().widestStride();
            // A race: after each length of stride, the worse half of the descents drops out.
            List<List<Integer>> racing = starts.get(party);
            for (int left = restarts; stride >= 1; stride /= 2, left = Math.max(FEWEST_RACING, (left + 1) / 2)) {
                int length = stride;
                racing = search.bestOf(racing, left, first.costWeight(), first.prices()).stream()
                        .map(start -> search.descend(start, length, length, first.costWeight(), first.prices()))
                        .distinct()
                        .toList();
            }
        });
        Mix second = settle(rough, Integer.MAX_VALUE);

        // The more parameters, the more chances to be fooled by luck.
        int longer = starts.get(0).get(0).size() > 2 ? Math.min(periods / 8, MANY_PARAMETER_PERIODS) : 0;
        List<RuleSearch> fine = searches(baseline, parties, gauges, "fine tuning", Math.max(periods / 20, longer));
        Parallel.forEach(parties.size(), party -> {
            fine.get(party).tryAll(shortlist(rough.get(party), second, party, 10 * FINALISTS));
        });
        Mix third = settle(fine, 2);

        List<List<List<Integer>>> shortlists =
                Parallel.map(parties.size(), party -> List.copyOf(shortlist(fine.get(party), third, party, FINALISTS)));
        return new Tuning(
                shortlists,
                new Landing(lagrangian, parties, gauges, seed, periods)
                        .land(Tuning.options(lagrangian.problem(), baseline, shortlists)));
    }

    private List<RuleSearch> searches(
            Baseline baseline, List<Party> parties, Gauge.Choice choice, String purpose, int budget) {
        // Luck cancels over a party's members, so each needs fewer periods.
        long each = Math.max(
                SHORT_PERIODS / 5, (long) (budget / Math.sqrt(parties.get(0).size())));
        Simulation simulation = Simulation.forSearch(lagrangian.problem().criterion(), seed, purpose, each);
        return parties.stream()
                .map(party -> new RuleSearch(
                        party,
                        IntStream.range(0, party.size())
                                .mapToObj(member -> baseline.families().get(party.product(member)))
                                .toList(),
                        choice.insteadOf(simulation)))
                .toList();
    }

    /** Column generation: descends from the rules in use at the programme's prices, until nothing new is tried. */
    private Mix settle(List<RuleSearch> searches, int widestStride) {
        long tried = 0;
        for (int round = 0; ; round++) {
            List<Menu> menus = searches.stream().map(RuleSearch::menu).toList();
            Mix mix = Mixer.solve(menus, lagrangian.bounds());
            long before = tried;
            tried = menus.stream().mapToLong(Menu::size).sum();
            if (tried == before || round == MOST_ROUNDS) {
                return mix;
            }
            Parallel.forEach(searches.size(), party -> {
                RuleSearch search = searches.get(party);
                int stride = Math.min(widestStride, search.family().widestStride());
                search.chosen(mix.support(party))
                        .forEach(rule -> search.descend(rule, stride, 1, mix.costWeight(), mix.prices()));
            });
        }
    }

    private static Set<List<Integer>> shortlist(RuleSearch search, Mix mix, int party, int best) {
        Set<List<Integer>> shortlist = new LinkedHashSet<>(search.chosen(mix.support(party)));
        shortlist.addAll(search.best(best, mix.costWeight(), mix.prices()));
        shortlist.addAll(search.range(mix.prices()));
        return shortlist;
    }
}
