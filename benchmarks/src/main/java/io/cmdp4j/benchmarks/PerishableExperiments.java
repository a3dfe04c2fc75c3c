package io.cmdp4j.benchmarks;

import io.cmdp4j.core.Estimate;
import io.cmdp4j.planning.internal.report.ChartPage;
import io.cmdp4j.trainers.TrainingResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Section 7.3: Table 4 and Figure 4. Costs are for each 20 products, which gives the paper's unit. */
final class PerishableExperiments {
    /** The optima are from value iteration written independently; {@code train --bound} finds them too, in minutes. */
    private record Row(int products, int limit, String demand, String printed, double optimum) {}

    private static final List<Row> ROWS = List.of(
            new Row(20, 30, "1..10", "74.2, 91.6", 97.78),
            new Row(20, 40, "1..10", "46.1, 63.6", 73.29),
            new Row(100, 30, "1..10", "61.4, 89.4", 98.33),
            new Row(100, 40, "1..10", "42.3, 62.6", 73.70),
            new Row(20, 30, "0..9", "", 80.84));

    private PerishableExperiments() {}

    static void run(boolean quick) {
        try (Study study = new Study(
                "paper-table-4",
                "Table 4 and Figure 4: perishable products",
                "products",
                "q/N",
                "demand",
                "the paper's learned and (s,S)",
                "ours",
                "optimum",
                "sS-per-product",
                "sS-common",
                "limit met",
                "seconds")) {
            Map<String, List<List<Double>>> costs = new LinkedHashMap<>();
            Map<String, List<List<Double>>> violations = new LinkedHashMap<>();
            for (Row row : ROWS) {
                double unit = row.products() / 20.0;
                Seeds seeds = Seeds.train(
                        Paper.job("perishable-" + row.products()),
                        quick,
                        List.of(
                                "constraints.0.at_most=" + row.limit() * unit,
                                "problem.defaults.demand=uniform " + row.demand()));
                Function<String, Estimate> ofRule = id -> seeds.mean(
                        result -> result.comparison().baseline(id).objective().mean() / unit);
                study.row(
                        row.products(),
                        row.limit(),
                        row.demand(),
                        row.printed(),
                        seeds.mean(result -> result.evaluation().objective().mean() / unit),
                        row.optimum(),
                        ofRule.apply("sS-per-product"),
                        ofRule.apply("sS-common"),
                        seeds.kept(),
                        seeds.seconds());
                TrainingResult first = seeds.results().get(0);
                if (!row.printed().isEmpty()) {
                    String name = "N " + row.products() + ", q/N " + row.limit();
                    costs.put(name, Study.line(first, round -> round.objective() / unit));
                    violations.put(
                            name, Study.line(first, round -> round.values().get(0) / unit - row.limit()));
                }
            }
            study.chart(new ChartPage.Chart("Figure 4: cost", "iteration", costs, false));
            study.chart(new ChartPage.Chart("Figure 4: violation of the limit", "iteration", violations, false));
        }
    }
}
