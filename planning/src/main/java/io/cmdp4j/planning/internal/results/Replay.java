package io.cmdp4j.planning.internal.results;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.inventory.Backtest;
import io.cmdp4j.planning.internal.job.Job;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.Training;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A backtest's figures, and what they mean.
 *
 * @param problem the objective and the limits
 * @param days the real days
 * @param comparison how each policy did on them
 * @param shadowPrices one for each limit, if they are known
 */
public record Replay(Problem problem, Backtest days, Comparison comparison, List<Double> shadowPrices) {
    private static final int MOST_LIMITS_TOLD = 12;

    /** Replays the policies of a comparison, if the job holds any days out. */
    public static Optional<Replay> of(Job job, Comparison simulated, List<Double> shadowPrices) {
        return job.backtest()
                .map(days -> new Replay(
                        job.problem(),
                        days,
                        Comparison.of(
                                policies ->
                                        days.evaluate(policies, job.settings().get(Training.SEED)),
                                simulated.policy(),
                                simulated.baselines()),
                        shadowPrices));
    }

    LocalDate lastDay() {
        return days.firstDay().plusDays(days.days() - 1L);
    }

    /** The saving with the differences in the limited measures priced in, which real days make large. */
    Optional<Estimate> pricedSavingOver(String id) {
        return shadowPrices.isEmpty()
                ? Optional.empty()
                : Optional.of(comparison.evaluation().savingOver(comparison.baseline(id), shadowPrices));
    }

    /** What the figures are. */
    public String units() {
        return "Backtest: per day, on the " + days.days() + " real days from " + days.firstDay() + " to " + lastDay()
                + ", which are held out from the fitted demand; ± is a 95% interval from blocks of weeks.";
    }

    /** The figures, the header first. */
    public List<List<String>> table() {
        return ComparisonTable.of(problem, comparison);
    }

    /** Which limits were missed, and how the richest rule compares. */
    public List<String> sentences() {
        Evaluation ours = comparison.evaluation();
        List<Constraint> missed = problem.constraints().stream()
                .filter(limit -> !ours.meets(limit))
                .toList();
        List<String> sentences = new ArrayList<>();
        missed.stream()
                .limit(MOST_LIMITS_TOLD)
                .forEach(limit -> sentences.add(limit + ": MISSED on the real days (" + ours.value(limit) + "), by "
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
        comparison.baselines().keySet().stream()
                .reduce((simpler, richer) -> richer)
                .ifPresent(id -> {
                    Estimate saving = comparison.savingOver(id);
                    String verdict = Math.abs(saving.mean()) <= saving.ci95()
                            ? "These days cannot tell our " + problem.objective() + " from that of " + id
                            : saving.mean() > 0
                                    ? "Our policy beat " + id + " there"
                                    : "Our policy lost to " + id + " there";
                    sentences.add(verdict
                            + (comparison.baseline(id).meetsAllLimits()
                                    ? "."
                                    : missed.isEmpty() ? ", which missed a limit." : ", which missed a limit too."));
                    pricedSavingOver(id)
                            .ifPresent(priced -> sentences.add("With the difference in "
                                    + Words.list(
                                            problem.constraints().stream()
                                                    .map(Constraint::measure)
                                                    .distinct()
                                                    .toList(),
                                            "and")
                                    + " counted at its shadow price, our saving on it is " + Verdicts.percent(priced)
                                    + "."));
                });
        return sentences;
    }
}
