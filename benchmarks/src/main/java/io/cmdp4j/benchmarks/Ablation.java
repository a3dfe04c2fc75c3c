package io.cmdp4j.benchmarks;

import io.cmdp4j.planning.internal.report.ChartPage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The paper's factory on its 20 perishable products, and then our changes one on top of another. Every row makes the
 * default number of rounds on the default number of states. Comparing actions tries about eight steps from each state.
 */
final class Ablation {
    /** What each row changes: the job's keys that go back to our default. The first row has the paper's values. */
    private static final List<Map.Entry<String, List<String>>> CHANGES = List.of(
            Map.entry(
                    "batches, and a higher rate that decays",
                    List.of("batch_size=1", "learning_rate=0.0003", "learning_rate_decay=false")),
            Map.entry(
                    "steps scaled to the costs, with entropy",
                    List.of("scaled_steps=false", "step_size=0.02", "entropy=0")),
            Map.entry("the best late mixture, in place of the average", List.of("output=average")),
            Map.entry(
                    "λ-returns, exploration and totals as features",
                    List.of("trace=0", "exploration=0", "features=false")),
            Map.entry("actions compared under the same draws", List.of("targets=sampled")),
            Map.entry("a start from the tuned rule", List.of("warm_start=false")),
            Map.entry("rules may be kept: our defaults", List.of("keep_rules=false")));
    /** Sampled targets would otherwise bring defaults of their own. */
    private static final List<String> HELD =
            List.of("path_steps=16", "batch_size=64", "trace=0.85", "exploration=0.04");

    private Ablation() {}

    static void run(List<String> arguments) {
        try (Study study = new Study(
                "ablation",
                "From the paper's recipe to our defaults; the optimum is 97.78 with lost_units 30",
                "recipe",
                "cost",
                "lost_units",
                "limit met",
                "seconds")) {
            Map<String, List<List<Double>>> priced = new LinkedHashMap<>();
            for (int made = 0; made <= CHANGES.size(); made++) {
                Stream<String> papers = CHANGES.stream().skip(made).flatMap(change -> change.getValue().stream());
                Seeds seeds = Seeds.train(
                        Paper.job("perishable-20"),
                        arguments.contains("quick"),
                        Stream.concat(
                                        Stream.of("problem.baselines=sS-per-product"),
                                        Stream.concat(HELD.stream(), papers).map(key -> "training." + key))
                                .toList());
                String name =
                        made == 0 ? "the paper's" : "+ " + CHANGES.get(made - 1).getKey();
                study.row(
                        name,
                        seeds.mean(result -> result.evaluation().objective().mean()),
                        seeds.mean(result ->
                                result.evaluation().measure("lost_units").mean()),
                        seeds.kept(),
                        seeds.seconds());
                priced.put(
                        name,
                        Study.line(
                                seeds.results().get(0),
                                round -> round.objective() + 3 * (round.values().get(0) - 30)));
            }
            study.chart(new ChartPage.Chart("cost + 3 × (lost_units − 30)", "iteration", priced, false));
        }
    }
}
