package io.cmdp4j.planning.internal.results;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Delivery;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Problem;
import io.cmdp4j.envs.inventory.internal.OrderMeasures;
import io.cmdp4j.forecast.internal.EventEffect;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.replenishment.internal.steering.DailyTrace;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.trainers.Bound;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.Conflict;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.storage.Json;
import java.util.List;
import java.util.Optional;

/**
 * All that is reported of a policy.
 *
 * @param problem what it was evaluated on
 * @param series the store and product of each of the problem's products
 * @param scores the policy and the baselines, simulated or computed; those of the real days where the network leads
 * @param policies what each product acts by
 * @param shadowPrices one for each constraint; none where the policy was not trained for this problem
 * @param bound the best that any policy could do, if that was computed
 * @param conflicts the limits that no policy can keep together, if that is known
 * @param realDays the days that the job holds out or, without any, the latest fitted ones where the network leads
 * @param trace for a policy that follows a forecast: the held-out days one by one or, without any, the latest
 * @param events what the calendar's events were found to do
 * @param shadowPriceErrors half the width of each shadow price's interval, if those are known
 * @param log what a log shows of the policy, if it was evaluated on one
 */
public record Outcome(
        Problem problem,
        List<SeriesName> series,
        Scores scores,
        PolicyNames policies,
        List<Double> shadowPrices,
        Optional<Bound> bound,
        List<Conflict> conflicts,
        Optional<BacktestResult> realDays,
        Optional<DailyTrace> trace,
        List<EventEffect> events,
        List<Double> shadowPriceErrors,
        Optional<LogFindings> log) {
    /** The format of {@code result.json}. */
    public static final int FORMAT = 1;

    /** Enough to tell how often a limit on average is exceeded. */
    private static final int COUNTED_PERIODS = 20_000;

    /** What training found under the job's limits, or others. */
    public static Outcome of(ResolvedJob job, TrainingResult result) {
        return new Outcome(
                job.problem(),
                job.series(),
                simulated(job, result.comparison()).atEqualService(job.problem(), result.shadowPrices()),
                PolicyNames.of(result.comparison()),
                result.shadowPrices(),
                result.bound(),
                result.conflicts(),
                BacktestResult.of(job, result.comparison(), result.shadowPrices()),
                Optional.empty(),
                List.of(),
                result.shadowPriceErrors(),
                LogFindings.of(job.problem(), result.comparison()));
    }

    /** What a stored policy achieves. Its shadow prices, if they apply, serve only to compare the real days. */
    public static Outcome of(ResolvedJob job, Comparison comparison, List<Double> shadowPrices) {
        return new Outcome(
                job.problem(),
                job.series(),
                simulated(job, comparison).atEqualService(job.problem(), shadowPrices),
                PolicyNames.of(comparison),
                List.of(),
                Optional.empty(),
                List.of(),
                BacktestResult.of(job, comparison, shadowPrices),
                Optional.empty(),
                List.of(),
                List.of(),
                LogFindings.of(job.problem(), comparison));
    }

    /** Real days count the single periods themselves. */
    private static Scores simulated(ResolvedJob job, Comparison comparison) {
        return job.backtest().isPresent()
                ? Scores.of(comparison)
                : Exceedances.added(
                        Scores.of(comparison),
                        job.problem(),
                        strict -> new Evaluator(strict, job.settings().get(Training.SEED), COUNTED_PERIODS)
                                .evaluate(comparison.policy().mixtures()));
    }

    /** The same with a bound. */
    public Outcome with(Bound found) {
        return new Outcome(
                problem,
                series,
                scores,
                policies,
                shadowPrices,
                Optional.of(found),
                conflicts,
                realDays,
                trace,
                events,
                shadowPriceErrors,
                log);
    }

    /** The real days, if the job holds any out. */
    public Optional<BacktestResult> backtest() {
        return realDays.filter(BacktestResult::heldOut);
    }

    /** Whether its scores are other than those of the real days. */
    public boolean simulates() {
        return realDays.filter(real -> real.scores().equals(scores)).isEmpty();
    }

    /** The real days, if they give the verdict. They do for a policy that follows a forecast. */
    public Optional<BacktestResult> decidingDays() {
        return realDays.filter(any -> followsForecast());
    }

    /** The figures that give the verdict. */
    public Scores judged() {
        return decidingDays().map(BacktestResult::scores).orElse(scores);
    }

    /** The verdict. */
    public boolean meetsAllLimits() {
        return judged().meetsAll(judged().ours(), problem);
    }

    /** "day" or "week", where its periods are those of real sales. */
    public Optional<String> periodNoun() {
        return trace.map(DailyTrace::period)
                .or(() -> realDays.map(BacktestResult::period))
                .map(Period::noun);
    }

    /** Whether the policy follows a forecast. */
    public boolean followsForecast() {
        return trace.isPresent();
    }

    /** How much worse the objective is than a bound, as a share of the bound. */
    Estimate gapTo(Bound best) {
        Estimate objective = scores.ours().objective();
        double unit = Math.abs(best.value() != 0 ? best.value() : objective.mean() != 0 ? objective.mean() : 1);
        return new Estimate(
                (problem.maximizes() ? -1 : 1) * (objective.mean() - best.value()) / unit + 0.0,
                objective.ci95() / unit);
    }

    /** The content of {@code result.json}, but for its provenance. */
    public ObjectNode toJson() {
        ObjectNode result = Json.document(FORMAT);
        result.put(problem.maximizes() ? "maximize" : "minimize", problem.objective());
        if (followsForecast()) {
            result.put(
                    "figures_from",
                    simulates() ? "simulation" : backtest().isPresent() ? "held_out_days" : "fitted_days");
        }
        describe(result, scores, judged(), shadowPrices);
        realDays.filter(any -> !simulates()).ifPresent(real -> describeEqualService(result, real));
        backtest().ifPresent(real -> describe(result.putObject("backtest"), real));
        bound.filter(best -> Double.isFinite(best.value())).ifPresent(best -> {
            ObjectNode details = result.put(problem.maximizes() ? "upper_bound" : "lower_bound", best.value())
                    .putObject("bound");
            details.put("last_move", best.lastMove()).set("gap", json(gapTo(best)));
            details.set("caps", Json.tree(best.caps()));
            if (problem.isCoupled()) {
                details.put("relaxed", true);
            }
        });
        for (Conflict conflict : conflicts) {
            ObjectNode limit = (ObjectNode) result.required("constraints")
                    .required(problem.constraints().indexOf(conflict.limit()));
            limit.put("best_alone", conflict.bestAlone());
            conflict.bestWithOthers().ifPresent(value -> limit.put("best_with_others", value));
        }
        EpisodeTable.of(problem, scores).ifPresent(episodes -> result.set("episodes", episodes.json()));
        log.ifPresent(found -> result.putObject("log")
                .put("differs", found.differences().share())
                .put("lacks_evidence", found.doubt().isPresent())
                .set("differences", Json.tree(found.differences().table())));
        if (!events.isEmpty()) {
            result.set("events", EventTable.json(events));
        }
        ArrayNode products = result.putArray("products");
        for (int product = 0; product < series.size(); product++) {
            ObjectNode node =
                    products.addObject().put("product", series.get(product).product());
            if (!series.get(product).store().isEmpty()) {
                node.put("store", series.get(product).store());
            }
            describe(node, Optional.empty(), product, scores.ours());
            ObjectNode rules = node.putObject("baselines");
            for (String id : scores.baselines().keySet()) {
                describe(rules.putObject(id), Optional.of(id), product, scores.baseline(id));
            }
        }
        return result;
    }

    private void describe(ObjectNode node, BacktestResult real) {
        node.put("from", real.firstDay().toString())
                .put("to", real.lastDay().toString())
                .put("days", real.days());
        describe(node, real.scores(), real.scores(), List.of());
        for (String id : real.scores().baselines().keySet()) {
            real.pricedSavingOver(id)
                    .ifPresent(saving -> node.withObjectProperty("baselines")
                            .withObjectProperty(id)
                            .set("priced_saving", json(saving)));
        }
        describeEqualService(node, real);
    }

    private void describeEqualService(ObjectNode node, BacktestResult real) {
        real.equalService().ifPresent(equal -> {
            ObjectNode same = node.putObject("equal_service").put(Wording.FILL_RATE, equal.fillRate());
            same.set(problem.objective(), json(equal.scores().ours().objective()));
            ObjectNode baselines = same.putObject("baselines");
            equal.scores()
                    .baselines()
                    .forEach((id, evaluation) -> compare(
                            baselines.putObject(id).set(problem.objective(), json(evaluation.objective())),
                            equal.scores(),
                            id));
        });
    }

    /** Some figures, with the verdict on each limit that others may give. */
    private void describe(ObjectNode node, Scores compared, Scores verdict, List<Double> prices) {
        ObjectNode baselines =
                describe(node, compared.ours(), verdict, verdict.ours(), prices).putObject("baselines");
        compared.baselines()
                .forEach((id, evaluation) -> compare(
                        describe(baselines.putObject(id), evaluation, verdict, verdict.baseline(id), List.of()),
                        compared,
                        id));
        compared.forProfit()
                .ifPresent(free -> node.putObject("for_profit_alone")
                        .<ObjectNode>set(Wording.PROFIT, json(free.measure(Wording.PROFIT)))
                        .set(Wording.FILL_RATE, json(free.measure(Wording.FILL_RATE))));
    }

    private void compare(ObjectNode node, Scores compared, String id) {
        node.set("saving", json(compared.savingOver(id)));
        if (Wording.seeksProfit(problem)) {
            node.set("gain", json(compared.leadOver(id, problem)));
        }
    }

    private ObjectNode describe(
            ObjectNode node, Evaluation evaluation, Scores verdict, Evaluation judged, List<Double> prices) {
        ObjectNode measures = node.putObject("measures");
        problem.measureNames().forEach(name -> measures.set(name, json(evaluation.measure(name))));
        ArrayNode constraints = node.putArray("constraints");
        for (Constraint limit : problem.constraints()) {
            ObjectNode entry = constraints.addObject().put("measure", limit.measure());
            limit.group().ifPresent(group -> entry.put("group", group));
            entry.put("sense", limit.isUpper() ? "at_most" : "at_least").put("limit", limit.limit());
            if (limit.isInEveryPeriod()) {
                entry.put("every_period", true);
            }
            entry.set("value", json(evaluation.value(limit)));
            evaluation.periods(limit).ifPresent(found -> {
                ObjectNode periods =
                        entry.putObject("periods").put("kept", found.kept()).put("worst", found.worst());
                if (limit.isInEveryPeriod()) {
                    periods.put("required", found.byChance() ? limit.shareOfPeriods() : 1)
                            .put("binding", found.binding());
                }
            });
            entry.put("met", verdict.meets(judged, limit));
            if (verdict.meets(judged, limit) && !judged.meets(limit)) {
                entry.put("within_chance", true);
            }
            if (!prices.isEmpty()) {
                entry.put("shadow_price", prices.get(constraints.size() - 1));
                if (!shadowPriceErrors.isEmpty()) {
                    entry.put("shadow_price_ci95", shadowPriceErrors.get(constraints.size() - 1));
                }
            }
        }
        for (Delivery delivery : problem.deliveries()) {
            ObjectNode entry = node.withArrayProperty("deliveries")
                    .addObject()
                    .put("name", delivery.name())
                    .put("charge", OrderMeasures.charge(delivery));
            entry.set("minimums", Json.tree(delivery.minimums()));
            List.of(OrderMeasures.UNITS, OrderMeasures.DELIVERY_COST)
                    .forEach(measure -> entry.set(measure, json(SharedTables.total(measure, delivery, evaluation))));
            SharedTables.shareOfPeriods(delivery, evaluation).ifPresent(share -> entry.put("share_of_periods", share));
        }
        return node;
    }

    private void describe(ObjectNode node, Optional<String> baseline, int product, Evaluation evaluation) {
        ArrayNode members = node.putArray("policy");
        policies.of(baseline, product)
                .forEach(member ->
                        members.addObject().put("weight", member.weight()).put("rule", member.rule()));
        ObjectNode measures = node.putObject("measures");
        problem.measureNames()
                .forEach(name -> measures.set(
                        name, json(evaluation.measure(name, series.get(product).id()))));
    }

    private static ObjectNode json(Estimate estimate) {
        return Json.object().put("mean", estimate.mean()).put("ci95", estimate.ci95());
    }
}
