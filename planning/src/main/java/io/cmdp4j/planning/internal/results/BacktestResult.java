package io.cmdp4j.planning.internal.results;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.Training;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * How the policies did on the real days that were held out, and what that means.
 *
 * @param problem the objective and the limits
 * @param firstDay the first of the days
 * @param days how many there are
 * @param period how long they are
 * @param scores how each policy did on them
 * @param shadowPrices one for each limit, if they are known
 * @param equalService the costs at one fill rate, if the policies were replayed to find them
 * @param remarks what else the planner should know of these days
 */
public record BacktestResult(
        Problem problem,
        LocalDate firstDay,
        int days,
        Period period,
        Scores scores,
        List<Double> shadowPrices,
        Optional<EqualService> equalService,
        List<String> remarks) {
    private static final int MOST_LIMITS_TOLD = 12;

    /** Replays the policies of a comparison, if a job with fixed demand holds any days out. */
    public static Optional<BacktestResult> of(ResolvedJob job, Comparison simulated, List<Double> shadowPrices) {
        return job.backtest()
                .map(days -> new BacktestResult(
                        job.problem(),
                        days.firstDay(),
                        days.days(),
                        job.period(),
                        Scores.of(Comparison.of(
                                policies ->
                                        days.evaluate(policies, job.settings().get(Training.SEED)),
                                simulated.policy(),
                                simulated.baselines())),
                        shadowPrices,
                        Optional.empty(),
                        List.of()));
    }

    /** The last of the days. */
    public LocalDate lastDay() {
        return firstDay.plusDays((days - 1L) * period.days());
    }

    /** The saving with the differences in the limited measures priced in, which real days make large. */
    Optional<Estimate> pricedSavingOver(String id) {
        return shadowPrices.isEmpty()
                ? Optional.empty()
                : Optional.of(scores.ours().savingOver(scores.baseline(id), shadowPrices));
    }

    /** The saving at equal service, if it can be told: by replays at one fill rate, or else by the shadow prices. */
    public Optional<Estimate> fairSavingOver(String id) {
        if (equalService.isPresent()) {
            Scores equal = equalService.get().scores();
            return Optional.of(id).filter(equal.baselines()::containsKey).map(equal::savingOver);
        }
        return problem.constraints().isEmpty() ? Optional.of(scores.savingOver(id)) : pricedSavingOver(id);
    }

    /** The baseline on which we save least, which is the one that a planner would otherwise use. */
    public Optional<String> strongestBaseline() {
        return scores.richestFirst().stream()
                .min(Comparator.comparingDouble(
                        id -> fairSavingOver(id).map(Estimate::mean).orElse(Double.POSITIVE_INFINITY)));
    }

    /** Whether ours missed a limit while a baseline kept them all. No saving makes up for that. */
    public boolean fallsShortOf(String id) {
        return !scores.ours().meetsAllLimits() && scores.baseline(id).meetsAllLimits();
    }

    /** What the figures are. */
    public String units() {
        return "Per " + period.noun() + ", on the " + days + " real " + period.noun() + "s from " + firstDay + " to "
                + lastDay() + ", which training did not see; ± is a 95% interval.";
    }

    /** The figures, the header first. */
    public List<List<String>> table() {
        List<List<String>> rows = ComparisonTable.figures(problem, scores);
        equalService.ifPresent(equal -> ComparisonTable.addColumn(
                rows,
                scores,
                problem.objective() + " at " + Wording.percent(new Estimate(equal.fillRate(), 0), 1),
                briefly(equal.scores().ours()),
                id -> Optional.ofNullable(equal.scores().baselines().get(id))
                        .map(BacktestResult::briefly)
                        .orElse("out of reach")));
        ComparisonTable.addColumn(
                rows,
                scores,
                ComparisonTable.savingTitle(problem) + (problem.constraints().isEmpty() ? "" : " at equal service"),
                "",
                id -> fairSavingOver(id)
                        .map(saving -> saving.ci95() < 1 ? Wording.percent(saving, 1) : "cannot be told")
                        .orElse(""));
        return rows;
    }

    /** Which limits were missed, and how the strongest rule compares. */
    public List<String> sentences() {
        Evaluation ours = scores.ours();
        List<Constraint> missed = problem.constraints().stream()
                .filter(limit -> !ours.meets(limit))
                .toList();
        List<String> sentences = new ArrayList<>();
        missed.stream()
                .limit(MOST_LIMITS_TOLD)
                .forEach(limit -> sentences.add(Wording.limit(limit) + ": MISSED on the real days ("
                        + Wording.value(limit, ours) + "), by "
                        + (limit.excess(ours.value(limit).mean())
                                        > ours.value(limit).ci95()
                                ? "more than chance explains."
                                : "no more than chance could explain.")));
        if (missed.size() > MOST_LIMITS_TOLD) {
            sentences.add("In all, " + missed.size() + " limits were missed there; result.json lists them.");
        }
        if (missed.isEmpty() && !problem.constraints().isEmpty()) {
            sentences.add("Every limit was met on the real days.");
        }
        strongestBaseline().map(this::verdict).ifPresent(sentences::add);
        sentences.addAll(remarks);
        return sentences;
    }

    private String verdict(String id) {
        Optional<Estimate> fair = fairSavingOver(id);
        if (fallsShortOf(id)) {
            return id + " kept the limits there, and our policy did not.";
        }
        if (fair.isEmpty()) {
            return "The policies gave different service there, so their costs cannot be compared.";
        }
        Estimate saving = fair.get();
        String basis = problem.constraints().isEmpty()
                ? ""
                : equalService.isPresent()
                        ? " at equal service"
                        : ", with the difference in service counted at its shadow price";
        if (saving.mean() == 0 && saving.ci95() == 0) {
            return "Our policy did just as " + id + " did there.";
        }
        if (Math.abs(saving.mean()) <= saving.ci95()) {
            return "These days cannot tell our " + problem.objective() + " from that of " + id + basis + ".";
        }
        return "Our policy " + (saving.mean() > 0 ? "beat " : "lost to ") + id + " there by "
                + Wording.percent(new Estimate(Math.abs(saving.mean()), saving.ci95()), 1) + basis + ".";
    }

    private static String briefly(Evaluation evaluation) {
        return Words.rounded(evaluation.objective().mean(), 4);
    }
}
