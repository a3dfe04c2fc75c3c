package io.cmdp4j.trainers.internal.mixing;

import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RuleFamily;
import io.cmdp4j.trainers.internal.Lagrangian;
import io.cmdp4j.trainers.internal.workers.Candidate;
import io.cmdp4j.trainers.internal.workers.Trial;
import io.cmdp4j.trainers.internal.workers.Workers;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Tunes a baseline under the problem's limits. The mixing programme sets prices, each party searches its rules at those prices and offers the best, and so on until they settle: first on short simulations, then on long ones. The best rules are then landed inside the limits just as learned policies are.
 */
@SuppressWarnings("serial") // Its lambdas travel only between a driver and its own executors.
public final class BaselineTuner {
    private static final int SHORT_PERIODS = 10_000;
    /** A family with more parameters than one (s,S) pair has more chances to be fooled by luck, and is simulated longer. */
    private static final int FEW_PARAMETERS = 2;

    private static final int MANY_PARAMETER_PERIODS = 150_000;
    private static final int MOST_ROUNDS = 12;
    private static final int FINALISTS = 4;
    /** About so many rules are offered by all parties together, which keeps the mixing programme small. */
    private static final int OFFERED = 8000;

    private final Parties parties;
    private final int index;
    private final Baseline baseline;
    private final Precision precision;
    private final Trial rough;
    private final Trial fine;
    /** The tuner of a shared baseline belongs to no shard. */
    private final Optional<RuleTuner> common;

    private interface Task<R> extends Serializable {
        R on(RuleTuner tuner, int party);
    }

    /** A tuner of the baseline at an index. */
    public BaselineTuner(Lagrangian lagrangian, Workers workers, int index, Precision precision) {
        this.index = index;
        this.precision = precision;
        baseline = lagrangian.problem().baselines().get(index);
        parties = new Parties(lagrangian, workers, baseline.shared());
        RuleFamily family = baseline.families().get(0);
        int periods = precision.periods();
        int longer =
                baseline.families().stream().anyMatch(own -> own.starts().get(0).size() > FEW_PARAMETERS)
                        ? Math.min(periods / 8, MANY_PARAMETER_PERIODS)
                        : 0;
        rough = new Trial("rough tuning", perProduct(Math.min(SHORT_PERIODS, periods)), Trial.Kind.MEANS);
        fine = new Trial(
                "fine tuning",
                perProduct(Math.max(periods / 20, longer)),
                precision.exact() ? Trial.Kind.EXACT : Trial.Kind.MEANS);
        common = baseline.shared()
                ? Optional.of(new RuleTuner(family, parties.limits(0), sharedGauge(rough), sharedGauge(fine), true))
                : Optional.empty();
    }

    /**
     * Tunes under a problem's limits, which may differ from call to call in their values alone; a later call builds on all that was tried. Each product also tries its rules from a simpler baseline, where this one's family contains them.
     */
    public Tuning tune(Lagrangian lagrangian, IntFunction<List<Candidate.Rule>> simplerRules) {
        Problem problem = lagrangian.problem();
        List<List<List<Integer>>> simpler = IntStream.range(0, parties.count())
                .mapToObj(party -> simplerRules.apply(party).stream()
                        .map(rule -> problem.baselines()
                                .get(rule.baseline())
                                .families()
                                .get(party)
                                .rule(rule.parameters()))
                        .flatMap(rule -> baseline.families().get(party).parametersOf(rule).stream())
                        .toList())
                .toList();
        int offered = Math.max(FINALISTS, OFFERED / parties.count());
        double[] bounds = lagrangian.bounds();
        if (common.isEmpty()) {
            parties.workers().run(Workers.Effect.RESETS, preparation(index, rough, fine));
        }

        List<Quote> first = settle(each((tuner, party) -> tuner.begin(simpler.get(party))), false, offered, bounds);
        List<Quote> second =
                settle(each((tuner, party) -> tuner.race(first.get(party), offered)), false, offered, bounds);
        List<Quote> third =
                settle(each((tuner, party) -> tuner.refine(second.get(party), 10 * FINALISTS)), true, offered, bounds);

        List<List<List<Integer>>> shortlists = each((tuner, party) -> tuner.shortlist(third.get(party), FINALISTS));
        return new Tuning(shortlists, new Landing(parties, bounds, precision).land(Tuning.options(index, shortlists)));
    }

    /** Column generation: the parties descend from the rules in use at the programme's prices, until nothing new is tried. */
    private List<Quote> settle(List<RuleSearch.Offer> firstOffers, boolean finely, int offered, double[] bounds) {
        List<RuleSearch.Offer> offers = firstOffers;
        long tried = 0;
        for (int round = 0; ; round++) {
            Mix mix = Mixer.solve(offers.stream().map(RuleSearch.Offer::menu).toList(), bounds);
            List<Quote> quotes =
                    IntStream.range(0, offers.size()).mapToObj(mix::quote).toList();
            long before = tried;
            tried = offers.stream().mapToLong(RuleSearch.Offer::tried).sum();
            if (tried == before || round == MOST_ROUNDS) {
                return quotes;
            }
            offers = each((tuner, party) -> tuner.respond(finely, quotes.get(party), offered));
        }
    }

    private <R> List<R> each(Task<R> task) {
        int place = index;
        return common.map(tuner -> List.of(task.on(tuner, 0)))
                .orElseGet(() -> parties.workers()
                        .run(
                                Workers.Effect.CHANGES,
                                shard -> shard.map(product -> task.on(shard.tuner(place, product), product))));
    }

    private static Workers.Work<Void> preparation(int index, Trial rough, Trial fine) {
        return shard -> {
            shard.prepareTuners(index, rough, fine);
            return List.of();
        };
    }

    private RuleSearch.Gauge sharedGauge(Trial trial) {
        return rules -> parties.measure(trial, Tuning.options(index, List.of(rules))).get(0).stream()
                .map(Measured::column)
                .toList();
    }

    /** Luck cancels over a party's members, so each needs fewer periods. */
    private long perProduct(int periods) {
        return Math.max(SHORT_PERIODS / 5, (long)
                (periods / Math.sqrt(baseline.shared() ? baseline.families().size() : 1)));
    }
}
