package io.cmdp4j.planning.internal.backtest;

import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.envs.inventory.internal.DayBlocks;
import io.cmdp4j.planning.internal.learning.DemandModel;
import io.cmdp4j.planning.internal.learning.HistorySplit;
import io.cmdp4j.planning.internal.policy.ForecastPolicies;
import io.cmdp4j.planning.internal.policy.OrderingPolicy;
import io.cmdp4j.planning.internal.results.Scores;
import io.cmdp4j.planning.internal.steering.Assortment;
import io.cmdp4j.planning.internal.steering.PolicyReplay;
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Simulates policies, steered as in use, on the forecasts of the latest fitted weeks with demand drawn afresh. */
final class RecentDaysSimulator {
    /** Independent runs, each of which is one of the {@link DayBlocks}. */
    private static final int RUNS = 8;

    private static final int DAYS_IN_ALL = 600_000;
    private static final int FEWEST_DAYS = 2800;
    private static final int MOST_DAYS = 80_000;

    /** The days in which stock and prices settle before a run counts. */
    private static final int WARM_UP = 91;

    private final Assortment assortment;
    private final HistorySplit history;
    private final List<DemandModel> demand;
    private final long seed;
    private final int length;

    RecentDaysSimulator(Assortment assortment, HistorySplit history, Settings settings, long seed) {
        this.assortment = assortment;
        this.history = history;
        this.seed = seed;
        demand = Parallel.map(assortment.size(), history::demand);
        int periods = settings.find(Evaluator.PERIODS)
                .orElse(Math.max(
                        FEWEST_DAYS,
                        LearnerFactory.byEffort(settings, Math.min(MOST_DAYS, DAYS_IN_ALL / assortment.size()))));
        int round = history.endOfRecentDays() - history.firstRecentDay();
        // Whole rounds, and two weeks or more, so that each run is one block.
        length = round * Math.max(2, (periods / RUNS + round / 2) / round);
    }

    /** The figures of a problem of some of the series. All policies face the same demand and lead times. */
    Scores compare(ForecastPolicies policies, Problem shown) {
        Map<String, Evaluation> baselines = new LinkedHashMap<>();
        policies.baselines()
                .forEach((id, rules) -> baselines.put(id, simulate(rules).evaluation(assortment, shown)));
        return new Scores(simulate(policies.ours()).evaluation(assortment, shown), baselines);
    }

    private BlockSums simulate(OrderingPolicy policy) {
        BlockSums sums = new BlockSums(assortment.size(), new DayBlocks(RUNS * length));
        int first = history.firstRecentDay();
        int round = history.endOfRecentDays() - first;
        Parallel.forEach(RUNS, run -> {
            PolicyReplay replay = new PolicyReplay(assortment, history.forecasts(), policy, 1);
            List<RandomStream> random = IntStream.range(0, assortment.size())
                    .mapToObj(series -> RandomStream.of(seed, "evaluation", assortment.name(series), run))
                    .toList();
            for (int played = -WARM_UP - assortment.longestLead(); played < length; played++) {
                int day = first + Math.floorMod(played, round);
                if (day == first) {
                    replay.skipTo(day);
                }
                replay.play(
                        day,
                        series -> demand.get(series)
                                .draw(
                                        day,
                                        random.get(series).nextDouble(),
                                        random.get(series).nextDouble()),
                        series -> random.get(series).nextLong());
                // Until the first orders have come, what is lost says nothing about the prices.
                if (played > 14 - WARM_UP) {
                    replay.steer();
                }
                if (played >= 0) {
                    sums.add(run, replay);
                }
            }
        });
        return sums;
    }
}
