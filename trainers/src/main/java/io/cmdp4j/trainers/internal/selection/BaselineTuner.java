package io.cmdp4j.trainers.internal.selection;

import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RuleFamily;
import io.cmdp4j.core.internal.SimulatorRule;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.lp.DualPrices;
import io.cmdp4j.trainers.internal.lp.MixingSolution;
import io.cmdp4j.trainers.internal.lp.MixingSolver;
import io.cmdp4j.trainers.internal.rules.RuleSearch;
import io.cmdp4j.trainers.internal.rules.RuleTuner;
import io.cmdp4j.trainers.internal.rules.SampledColumn;
import io.cmdp4j.trainers.internal.workers.Candidate;
import io.cmdp4j.trainers.internal.workers.Shard;
import io.cmdp4j.trainers.internal.workers.Shards;
import io.cmdp4j.trainers.internal.workers.SimulationSpec;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Tunes a baseline under the problem's limits. The mixing programme sets prices, each group searches its rules at those
 * prices and offers the best, and so on until they settle: first on short simulations, then on long ones. The best
 * rules are then mixed to keep the limits, just as learned policies are.
 */
@SuppressWarnings("serial") // Its lambdas travel only between a driver and its own executors.
public final class BaselineTuner {
    private static final int SHORT_PERIODS = 10_000;
    /** A family with more parameters than one (s,S) pair is sooner fooled by luck, and is simulated longer. */
    private static final int FEW_PARAMETERS = 2;

    private static final int MANY_PARAMETER_PERIODS = 150_000;
    private static final int MOST_ROUNDS = 12;
    private static final int FINALISTS = 4;
    /** About so many rules are offered by all groups together, which keeps the mixing programme small. */
    private static final int OFFERED = 8000;

    private final ProductGroups groups;
    private final int index;
    private final Baseline baseline;
    private final Precision precision;
    private final SimulationSpec rough;
    private final SimulationSpec fine;
    /** The tuner of a shared baseline belongs to no shard. */
    private final Optional<RuleTuner> common;

    private interface Task<R> extends Serializable {
        R on(RuleTuner tuner, int group);
    }

    /** A tuner of the baseline at an index. */
    public BaselineTuner(Lagrangian lagrangian, Shards<Shard> workers, int index, Precision precision) {
        this.index = index;
        this.precision = precision;
        baseline = lagrangian.problem().baselines().get(index);
        groups = new ProductGroups(lagrangian, workers, baseline.shared());
        RuleFamily family = baseline.families().get(0);
        int periods = precision.periods();
        int longer =
                baseline.families().stream().anyMatch(own -> own.starts().get(0).size() > FEW_PARAMETERS)
                        ? Math.min(periods / 8, MANY_PARAMETER_PERIODS)
                        : 0;
        rough = new SimulationSpec(
                "rough tuning", perProduct(Math.min(SHORT_PERIODS, periods)), SimulationSpec.Kind.MEANS);
        fine = new SimulationSpec(
                "fine tuning",
                perProduct(Math.max(periods / 20, longer)),
                precision.exact() ? SimulationSpec.Kind.EXACT : SimulationSpec.Kind.MEANS);
        common = baseline.shared()
                ? Optional.of(
                        new RuleTuner(family, groups.limits(0), sharedEstimator(rough), sharedEstimator(fine), true))
                : Optional.empty();
    }

    /**
     * Tunes under a problem's limits, which may differ from call to call in their values alone; a later call builds on
     * all that was tried. Each product also tries its rules from a simpler baseline, where this one's family contains
     * them.
     */
    public TunedBaseline tune(Lagrangian lagrangian, IntFunction<List<Candidate.Rule>> simplerRules) {
        Problem problem = lagrangian.problem();
        if (baseline.families().get(0) instanceof SimulatorRule rule) {
            return new TunedBaseline(
                    List.of(rule.starts()),
                    new MixtureWeights(
                            List.of(List.of(1.0)), Collections.nCopies(lagrangian.limits(), 0.0), true, false));
        }
        List<List<List<Integer>>> simpler = groups.map(group -> simplerRules.apply(group).stream()
                .map(rule -> problem.baselines()
                        .get(rule.baseline())
                        .families()
                        .get(group)
                        .rule(rule.parameters()))
                .flatMap(rule -> baseline.families().get(group).parametersOf(rule).stream())
                .toList());
        int offered = Math.max(FINALISTS, OFFERED / groups.count());
        double[] bounds = lagrangian.bounds();
        if (common.isEmpty()) {
            groups.workers().tell(Shards.Effect.RESETS, preparation(index, rough, fine));
        }

        List<DualPrices> first =
                settle(each((tuner, group) -> tuner.begin(simpler.get(group))), false, offered, bounds);
        List<DualPrices> second =
                settle(each((tuner, group) -> tuner.race(first.get(group), offered)), false, offered, bounds);
        List<DualPrices> third =
                settle(each((tuner, group) -> tuner.refine(second.get(group), 10 * FINALISTS)), true, offered, bounds);

        List<List<List<Integer>>> shortlists = each((tuner, group) -> tuner.shortlist(third.get(group), FINALISTS));
        return new TunedBaseline(
                shortlists,
                new MixtureSelector(groups, bounds, precision)
                        .select(TunedBaseline.options(index, shortlists), false)
                        .weights());
    }

    /** Column generation: the groups descend from the rules in use at the programme's prices, until none is new. */
    private List<DualPrices> settle(List<RuleSearch.Offer> firstOffers, boolean finely, int offered, double[] bounds) {
        List<RuleSearch.Offer> offers = firstOffers;
        long tried = 0;
        for (int round = 0; ; round++) {
            MixingSolution mix = MixingSolver.solve(
                    offers.stream().map(RuleSearch.Offer::set).toList(), bounds);
            List<DualPrices> dualsByGroup = groups.map(mix::duals);
            long before = tried;
            tried = offers.stream().mapToLong(RuleSearch.Offer::tried).sum();
            if (tried == before || round == MOST_ROUNDS) {
                return dualsByGroup;
            }
            offers = each((tuner, group) -> tuner.respond(finely, dualsByGroup.get(group), offered));
        }
    }

    private <R> List<R> each(Task<R> task) {
        int place = index;
        return common.map(tuner -> List.of(task.on(tuner, 0)))
                .orElseGet(() -> groups.workers()
                        .run(
                                Shards.Effect.CHANGES,
                                shard -> shard.map(product -> task.on(shard.tuner(place, product), product))));
    }

    private static Shards.Order<Shard> preparation(int index, SimulationSpec rough, SimulationSpec fine) {
        return shard -> shard.prepareTuners(index, rough, fine);
    }

    private RuleSearch.Estimator sharedEstimator(SimulationSpec spec) {
        return rules -> groups.measure(spec, TunedBaseline.options(index, List.of(rules))).get(0).stream()
                .map(SampledColumn::column)
                .toList();
    }

    /** Luck cancels over a group's members, so each needs fewer periods. */
    private long perProduct(int periods) {
        return Math.max(SHORT_PERIODS / 5, (long)
                (periods / Math.sqrt(baseline.shared() ? baseline.families().size() : 1)));
    }
}
