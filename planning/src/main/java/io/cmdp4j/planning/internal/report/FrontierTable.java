package io.cmdp4j.planning.internal.report;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.results.BacktestResult;
import io.cmdp4j.planning.internal.results.Chance;
import io.cmdp4j.planning.internal.results.ComparisonTable;
import io.cmdp4j.planning.internal.results.EqualService;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.results.Scores;
import io.cmdp4j.planning.internal.results.Wording;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
        /** Those of the real days at equal service where they decide, as in the result of a training. */
        Scores scores() {
            return result.decidingDays()
                    .filter(any -> result.meetsAllLimits())
                    .flatMap(BacktestResult::equalService)
                    .map(EqualService::scores)
                    .orElse(result.judged());
        }

        /** A baseline that cannot be brought to equal service has the figures that it came to. */
        Map<String, Evaluation> evaluations() {
            Map<String, Evaluation> all = new LinkedHashMap<>(Map.of(OURS, scores().ours()));
            result.judged()
                    .richestFirst()
                    .forEach(id -> all.put(
                            id,
                            scores().baselines()
                                    .getOrDefault(id, result.judged().baseline(id))));
            return all;
        }

        boolean meets(String id) {
            if (id.equals(OURS)) {
                return result.meetsAllLimits();
            }
            if (scores().equals(result.judged()) || !scores().baselines().containsKey(id)) {
                return result.judged().meetsAll(result.judged().baseline(id), result.problem());
            }
            // Even a standing order is brought only nearly to the target.
            Evaluation equal = scores().baseline(id);
            Set<Constraint> excused = Chance.explains(
                    result.problem(), equal, result.decidingDays().orElseThrow().days(), Set.of());
            return result.problem().constraints().stream()
                    .allMatch(each -> equal.meets(each) || excused.contains(each));
        }

        Optional<Estimate> saving(String id) {
            return result.decidingDays()
                    .map(real -> real.fairSavingOver(id))
                    .orElseGet(() -> Optional.of(scores().savingOver(id)));
        }

        Optional<Estimate> lead(String id) {
            return result.decidingDays()
                    .map(real -> real.fairLeadOver(id))
                    .orElseGet(() ->
                            Optional.of(scores().leadOver(id, result.problem())).filter(any -> meets(id)))
                    .filter(any -> meets(OURS));
        }
    }

    /** For people: a row for each point, and a column for each policy. */
    public List<List<String>> summary() {
        List<String> header = new ArrayList<>(List.of(subject(), OURS));
        besides().forEach(measure -> header.add("our " + Wording.measure(measure)));
        List<String> ids = points.get(0).result().judged().richestFirst();
        ids.forEach(id -> header.addAll(List.of(id, ComparisonTable.savingTitle(problem))));
        List<List<String>> rows = new ArrayList<>(List.of(header));
        for (Point point : points) {
            List<String> row = new ArrayList<>(List.of(
                    Wording.number(point.limit().measure(), point.limit().limit())));
            point.evaluations().forEach((id, evaluation) -> {
                row.add(Wording.value(problem.objective(), evaluation.objective())
                        + (point.meets(id) ? "" : " NOT MET"));
                if (id.equals(OURS)) {
                    besides().forEach(measure -> row.add(Wording.value(measure, evaluation.measure(measure))));
                } else {
                    row.add(point.lead(id)
                            .map(lead -> Wording.lead(problem, lead, realDays().isPresent() ? 1 : 2))
                            .orElse(""));
                }
            });
            rows.add(row);
        }
        return rows;
    }

    /** What ours comes to besides the objective: the limited measure where it may be off its limit, and any profit. */
    private Stream<String> besides() {
        boolean priced = Wording.hasProfit(problem);
        return Stream.concat(
                        Stream.of(points.get(0).limit().measure())
                                .filter(any -> priced || realDays().isPresent()),
                        Stream.of(Wording.PROFIT).filter(any -> priced))
                .distinct()
                .filter(measure -> !measure.equals(problem.objective()));
    }

    private Optional<BacktestResult> realDays() {
        return points.get(0).result().decidingDays();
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
                                    List.of(String.valueOf(point.meets(id))),
                                    Optional.of(id)
                                            .filter(name -> !name.equals(OURS))
                                            .flatMap(point::saving)
                                            .map(FrontierTable::cells)
                                            .orElse(List.of("", "")))
                            .flatMap(List::stream)
                            .toList()));
        }
        return rows;
    }

    /** What the figures are. */
    public String units() {
        return realDays()
                .map(real -> real.units() + " Policies are compared at equal service, where they can be brought to it.")
                .orElse("The " + problem.objective() + " " + Wording.per(problem) + " (" + problem.criterion()
                        + ") at each limit; ± is a 95% interval.");
    }

    /** The charts, which leave out points that miss a limit, above the summary. */
    public ChartPage figures() {
        return new ChartPage(
                Wording.measure(problem.objective()) + " against "
                        + Wording.measure(points.get(0).limit().measure()),
                units(),
                Stream.concat(Stream.of(problem.objective()), besides().filter(Wording.PROFIT::equals))
                        .map(this::chart)
                        .toList(),
                summary());
    }

    private ChartPage.Chart chart(String measure) {
        Map<String, List<List<Double>>> lines = new LinkedHashMap<>();
        points.forEach(point -> point.evaluations().forEach((id, evaluation) -> {
            List<List<Double>> line = lines.computeIfAbsent(id, key -> new ArrayList<>());
            if (point.meets(id)) {
                line.add(List.of(
                        point.limit().limit(), evaluation.measure(measure).mean()));
            }
        }));
        return new ChartPage.Chart(Wording.measure(measure) + " " + Wording.per(problem), subject(), lines, false);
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
