package io.cmdp4j.benchmarks;

import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.envs.wards.Wards;
import io.cmdp4j.planning.internal.report.ChartPage;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Section 6.2: Tables 1 to 3. */
final class WardExperiments {
    private static final List<String> PRINTED_LEARNED = List.of("33.0", "11.4", "88.5");
    private static final List<String> PRINTED_C_MU =
            List.of("60.9 45.9 31.2 24.2", "19.2 12.3 10.4 9.4", "98.2 94.8 91.6 88.7");
    private static final List<String> PRINTED_PRESSURE =
            List.of("60.8 46.2 32.1 24.5", "18.7 12.1 10.2 9.5", "98.3 94.9 91.8 88.4");

    private WardExperiments() {}

    static void run(boolean quick) {
        for (int table = 0; table < 3; table++) {
            try (Study study = new Study(
                    "paper-table-" + (table + 1),
                    "Table " + (table + 1) + ": wards",
                    "policy",
                    "the paper's cost",
                    "cost",
                    "overflow",
                    "limit met",
                    "seconds")) {
                Seeds seeds = Seeds.train(Paper.job("wards-" + (table + 1)), quick, List.of());
                Wards wards = (Wards) seeds.problem().environments().get(0);
                Evaluator evaluator = new Evaluator(seeds.problem(), 1, quick ? 20_000 : 1_000_000);
                Map<String, List<List<Double>>> lines = new LinkedHashMap<>();
                for (boolean pressure : new boolean[] {false, true}) {
                    String rule = pressure ? "max-pressure" : "cμ";
                    String[] printed = (pressure ? PRINTED_PRESSURE : PRINTED_C_MU)
                            .get(table)
                            .split(" ", -1);
                    for (int column = 0; column < printed.length; column++) {
                        int threshold = table == 1 ? column : column + 1;
                        Evaluation evaluation = evaluator.evaluate(
                                pressure ? wards.maxPressureRule(threshold) : wards.cMuRule(threshold));
                        study.row(
                                rule + ", Θ = " + threshold,
                                printed[column],
                                evaluation.objective(),
                                evaluation.measure("overflow"),
                                "",
                                "");
                        lines.computeIfAbsent(rule, key -> new ArrayList<>())
                                .add(List.of(
                                        evaluation.measure("overflow").mean(),
                                        evaluation.objective().mean()));
                    }
                }
                Estimate cost =
                        seeds.mean(result -> result.evaluation().objective().mean());
                Estimate overflow = seeds.mean(
                        result -> result.evaluation().measure("overflow").mean());
                study.row(
                        "best mixture of rules",
                        "",
                        seeds.mean(result -> result.comparison()
                                .baseline("rule-mixture")
                                .objective()
                                .mean()),
                        seeds.mean(result -> result.comparison()
                                .baseline("rule-mixture")
                                .measure("overflow")
                                .mean()),
                        "",
                        "");
                study.row("learned", PRINTED_LEARNED.get(table), cost, overflow, seeds.kept(), seeds.seconds());
                lines.put("learned", List.of(List.of(overflow.mean(), cost.mean())));
                study.chart(new ChartPage.Chart("waiting cost", "overflow", lines, false));
            }
        }
    }
}
