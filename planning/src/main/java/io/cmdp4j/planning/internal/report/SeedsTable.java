package io.cmdp4j.planning.internal.report;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.results.Scores;
import io.cmdp4j.planning.internal.results.Wording;
import io.cmdp4j.trainers.Iteration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** One job's results for several seeds, side by side. */
public final class SeedsTable {
    private static final int MOST_LIMITS = 6;
    private static final int MOST_POINTS = 200;
    private final List<Seed> seeds = new ArrayList<>();

    private record Seed(long seed, Outcome outcome, List<Iteration> rounds) {
        long steps() {
            return rounds.isEmpty() ? 0 : rounds.get(rounds.size() - 1).steps();
        }
    }

    /** Adds a seed's result. */
    public void add(long seed, Outcome outcome, List<Iteration> rounds) {
        seeds.add(new Seed(seed, outcome, List.copyOf(rounds)));
    }

    /** Whether every seed keeps the limits. */
    public boolean meetsAllLimits() {
        return seeds.stream().allMatch(seed -> seed.outcome.meetsAllLimits());
    }

    /** What the figures are. */
    public String note() {
        return "Each seed's own result. In the last row, ± is a 95% interval for the mean over seeds.";
    }

    private Problem problem() {
        return seeds.get(0).outcome.problem();
    }

    private List<Constraint> limits() {
        return problem().constraints().stream().limit(MOST_LIMITS).toList();
    }

    private Map<String, ToDoubleFunction<Scores>> columns() {
        Map<String, ToDoubleFunction<Scores>> columns = new LinkedHashMap<>();
        columns.put(problem().objective(), scores -> scores.ours().objective().mean());
        limits().forEach(limit -> columns.put(
                limit.subject(), scores -> scores.ours().value(limit).mean()));
        seeds.get(0)
                .outcome
                .judged()
                .richestFirst()
                .forEach(id -> columns.put(
                        problem().objective() + " of " + id,
                        scores -> scores.baseline(id).objective().mean()));
        return columns;
    }

    /** A row for each seed, the header first. */
    public List<List<String>> rows() {
        return rows(8);
    }

    private List<List<String>> rows(int digits) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(row("seed", columns().keySet().stream(), "limits met", "steps"));
        for (Seed seed : seeds) {
            rows.add(row(
                    String.valueOf(seed.seed),
                    columns().values().stream()
                            .map(column -> Words.rounded(column.applyAsDouble(seed.outcome.judged()), digits)),
                    seed.outcome.meetsAllLimits() ? "yes" : "no",
                    seed.steps() == 0 ? "" : String.valueOf(seed.steps())));
        }
        return rows;
    }

    /** The same with fewer digits, and last the means. */
    public List<List<String>> summary() {
        List<List<String>> rows = rows(4);
        rows.add(row(
                "mean",
                columns().values().stream()
                        .map(column -> Sample.estimate(seeds.stream()
                                        .map(seed -> seed.outcome.judged())
                                        .mapToDouble(column)
                                        .toArray())
                                .toString()),
                seeds.stream().filter(seed -> seed.outcome.meetsAllLimits()).count() + " of " + seeds.size(),
                ""));
        return rows;
    }

    private List<String> row(String first, Stream<String> figures, String met, String steps) {
        return Stream.of(Stream.of(first), figures, limits().isEmpty() ? Stream.of(steps) : Stream.of(met, steps))
                .flatMap(cells -> cells)
                .toList();
    }

    /** The page, with a line for each seed in the charts of the objective and the limits. */
    public ChartPage figures() {
        List<ChartPage.Chart> charts = new ArrayList<>();
        if (seeds.stream().noneMatch(seed -> seed.rounds.isEmpty())) {
            charts.add(chart("Objective during training", Iteration::objective));
            for (int index = 0;
                    index
                            < Math.min(
                                    limits().size(),
                                    seeds.get(0).rounds.get(0).values().size());
                    index++) {
                int place = index;
                charts.add(chart(
                        Wording.limit(limits().get(index)),
                        round -> round.values().get(place)));
            }
        }
        return new ChartPage("Across seeds", note(), charts, summary());
    }

    private ChartPage.Chart chart(String title, ToDoubleFunction<Iteration> figure) {
        boolean bySteps = seeds.get(0).steps() > 0;
        Map<String, List<List<Double>>> lines = new LinkedHashMap<>();
        for (Seed seed : seeds) {
            int stride = 1 + seed.rounds.size() / MOST_POINTS;
            List<List<Double>> points = new ArrayList<>();
            for (int first = 0; first < seed.rounds.size(); first += stride) {
                List<Iteration> some = seed.rounds.subList(first, Math.min(seed.rounds.size(), first + stride));
                Iteration last = some.get(some.size() - 1);
                points.add(List.of(
                        (double) (bySteps ? last.steps() : last.number()),
                        some.stream().mapToDouble(figure).average().orElseThrow()));
            }
            lines.put("seed " + seed.seed, points);
        }
        return new ChartPage.Chart(title, bySteps ? "steps" : "rounds", lines, false);
    }
}
