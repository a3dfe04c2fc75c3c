package io.cmdp4j.planning.internal.report;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.results.ComparisonTable;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.results.Wording;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The objective against a limit, for our policy and the baselines.
 *
 * @param problem the problem as the job states it
 * @param points each point, in order
 */
public record FrontierTable(Problem problem, List<Point> points) {
    private static final String OURS = "ours";

    /**
     * The result at one value of the limit.
     *
     * @param limit the limit that is varied; the first, where there is one for each group
     * @param result what training found under it
     */
    public record Point(Constraint limit, Outcome result) {
        Map<String, Evaluation> evaluations() {
            Map<String, Evaluation> all =
                    new LinkedHashMap<>(Map.of(OURS, result.scores().ours()));
            result.scores()
                    .richestFirst()
                    .forEach(id -> all.put(id, result.scores().baseline(id)));
            return all;
        }
    }

    /** For people: a row for each point, and a column for each policy. */
    public List<List<String>> summary() {
        List<String> header = new ArrayList<>(List.of(subject()));
        points.get(0)
                .evaluations()
                .keySet()
                .forEach(id -> header.addAll(
                        id.equals(OURS) ? List.of(id) : List.of(id, problem.maximizes() ? "our gain" : "our saving")));
        List<List<String>> rows = new ArrayList<>(List.of(header));
        for (Point point : points) {
            List<String> row = new ArrayList<>(List.of(
                    Wording.number(point.limit().measure(), point.limit().limit())));
            point.evaluations().forEach((id, evaluation) -> {
                row.add(evaluation.objective() + (evaluation.meetsAllLimits() ? "" : " NOT MET"));
                if (!id.equals(OURS)) {
                    row.add(
                            evaluation.meetsAllLimits()
                                            && point.result().scores().ours().meetsAllLimits()
                                    ? Wording.percent(point.result().scores().savingOver(id), 2)
                                    : "");
                }
            });
            rows.add(row);
        }
        return rows;
    }

    /** For people: what our policy came to on the held-out days at each point, if any. The header is first. */
    public List<List<String>> realDays() {
        List<List<String>> rows = new ArrayList<>();
        for (Point point : points) {
            point.result().backtest().ifPresent(real -> {
                String measure = point.limit().measure();
                List<String> ids = real.scores().richestFirst();
                if (rows.isEmpty()) {
                    rows.add(Stream.concat(
                                    Stream.of(subject(), problem.objective(), Wording.measure(measure)),
                                    ids.stream().map(id -> ComparisonTable.savingTitle(problem) + " on " + id))
                            .toList());
                }
                rows.add(Stream.concat(
                                Stream.of(
                                        Wording.number(measure, point.limit().limit()),
                                        Wording.value(
                                                problem.objective(),
                                                real.scores().ours().objective()),
                                        Wording.value(
                                                measure, real.scores().ours().measure(measure))),
                                ids.stream()
                                        .map(id -> real.fairSavingOver(id)
                                                .map(saving -> Wording.percent(saving, 1))
                                                .orElse("")))
                        .toList());
            });
        }
        return rows;
    }

    /** For programs: a row for each point and policy. */
    public List<List<String>> rows() {
        String measure = points.get(0).limit().measure();
        List<List<String>> rows = new ArrayList<>(List.of(List.of(
                "limit",
                "policy",
                problem.objective(),
                problem.objective() + "_ci95",
                measure,
                measure + "_ci95",
                "met",
                "saving",
                "saving_ci95")));
        for (Point point : points) {
            point.evaluations()
                    .forEach((id, evaluation) -> rows.add(Stream.of(
                                    List.of(Words.number(point.limit().limit()), id),
                                    cells(evaluation.objective()),
                                    cells(evaluation.measure(measure)),
                                    List.of(String.valueOf(evaluation.meetsAllLimits())),
                                    id.equals(OURS)
                                            ? List.of("", "")
                                            : cells(point.result().scores().savingOver(id)))
                            .flatMap(List::stream)
                            .toList()));
        }
        return rows;
    }

    /** What the figures are. */
    public String units() {
        return "The " + problem.objective() + " " + Wording.per(problem) + " (" + problem.criterion()
                + ") at each limit; ± is a 95% interval.";
    }

    /** The chart, which leaves out points that miss a limit, above the summary. */
    public ChartPage figures() {
        Map<String, List<List<Double>>> lines = new LinkedHashMap<>();
        points.forEach(point -> point.evaluations().forEach((id, evaluation) -> {
            List<List<Double>> line = lines.computeIfAbsent(id, key -> new ArrayList<>());
            if (evaluation.meetsAllLimits()) {
                line.add(List.of(point.limit().limit(), evaluation.objective().mean()));
            }
        }));
        return new ChartPage(
                problem.objective() + " against " + points.get(0).limit().measure(),
                units(),
                List.of(new ChartPage.Chart(problem.objective() + " " + Wording.per(problem), subject(), lines, false)),
                summary());
    }

    private String subject() {
        Constraint limit = points.get(0).limit();
        return Wording.measure(limit.measure())
                + (limit.group().isPresent() ? " of each group" : "")
                + (limit.isUpper() ? " at most" : " at least");
    }

    private static List<String> cells(Estimate estimate) {
        return List.of(Words.rounded(estimate.mean(), 8), Words.rounded(estimate.ci95(), 3));
    }
}
