package io.cmdp4j.benchmarks;

import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.report.ChartPage;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Sections 6.1 and 7.2, where Algorithm 1 evaluates exactly and no seed matters. */
final class ExactExperiments {
    private static final int QUEUE = 10;
    private static final int ROUNDS = 2000;

    private ExactExperiments() {}

    static void emergency() {
        try (Study study = new Study(
                "paper-6.1",
                "Section 6.1 and Figure 1: the emergency department",
                "policy",
                "the paper's cost",
                "patients_1",
                "patients_2")) {
            BiConsumer<String, TrainingResult> draw = (name, result) -> study.chart(new ChartPage.Chart(
                    "Chance to serve class 1, " + name + ", by class 1 patients",
                    "class 2 patients",
                    priorities(result),
                    true));
            new TreeMap<>(Map.of(20, "3.91", 100, "3.74", 5000, "3.70")).forEach((rounds, printed) -> {
                TrainingResult result = Paper.train("emergency", "training.iterations=" + rounds);
                study.row(
                        rounds + " iterations",
                        printed,
                        result.evaluation().objective(),
                        result.evaluation().measure("patients_2"));
                draw.accept("after " + rounds + " iterations", result);
            });
            TrainingResult optimum = Paper.train("emergency", "method=exact");
            study.row(
                    "optimum",
                    "3.69",
                    optimum.evaluation().objective(),
                    optimum.evaluation().measure("patients_2"));
            Problem stated = ResolvedJob.read(Paper.job("emergency"), List.of()).problem();
            Evaluation queued = new Trainer(Settings.defaults().with(Training.METHOD, Training.Method.EXACT))
                    .train(Problem.of(new WaitingRoom(
                                    (FiniteEnvironment) stated.environments().get(0)))
                            .subjectTo(stated.constraints()))
                    .evaluation();
            study.row(
                    "optimum, not counting the patient in service",
                    "",
                    queued.objective(),
                    queued.measure("patients_2"));
            draw.accept("at the optimum", optimum);
        }
    }

    static void newsvendor() {
        try (Study study = new Study(
                "paper-7.2",
                "Section 7.2, Figures 2 and 3: the newsvendor",
                "policy",
                "the paper's cost and price",
                "cost",
                "storage",
                "price")) {
            BiConsumer<List<String>, TrainingResult> row = (labels, result) -> study.row(
                    labels.get(0),
                    labels.get(1),
                    result.evaluation().objective(),
                    result.evaluation().measure("storage"),
                    Words.rounded(result.shadowPrices().get(0), 4));
            TrainingResult constant = Paper.train("newsvendor");
            TrainingResult decreasing = Paper.train("newsvendor", "training.step_schedule=decreasing");
            row.accept(List.of("constant steps", "10.55, 0.523"), constant);
            row.accept(List.of("decreasing steps", ""), decreasing);
            row.accept(List.of("optimum, demand 0..9", "10.50, 0.517"), Paper.train("newsvendor", "method=exact"));
            row.accept(
                    List.of("optimum, demand 1..10", ""),
                    Paper.train("newsvendor", "method=exact", "problem.defaults.demand=uniform 1..10"));

            double[] costs = averages(constant, Iteration::objective, 0);
            double[] prices = averages(constant, round -> round.prices().get(0), 0);
            double[] slower = averages(decreasing, Iteration::objective, 0.5);
            study.chart(chart(
                    "Figure 2: averaged cost",
                    "iteration",
                    Study.line(ROUNDS, round -> round + 1, round -> costs[round])));
            study.chart(chart(
                    "Figure 2: averaged price",
                    "iteration",
                    Study.line(ROUNDS, round -> round + 1, round -> prices[round])));
            study.chart(chart(
                    "Figure 3: averaged cost, constant steps",
                    "1 / T",
                    Study.line(ROUNDS - 100, round -> 1.0 / (round + 101), round -> costs[round + 100])));
            study.chart(chart(
                    "Figure 3: averaged cost, decreasing steps",
                    "1 / √T",
                    Study.line(ROUNDS - 100, round -> 1 / Math.sqrt(round + 101.0), round -> slower[round + 100])));
        }
    }

    /** A figure's mean up to each round, with round m weighted by m to the power −decay. */
    private static double[] averages(TrainingResult result, ToDoubleFunction<Iteration> figure, double decay) {
        double[] means = new double[result.history().size()];
        double sum = 0;
        double weights = 0;
        for (Iteration round : result.history()) {
            weights += Math.pow(round.number(), -decay);
            sum += Math.pow(round.number(), -decay) * figure.applyAsDouble(round);
            means[round.number() - 1] = sum / weights;
        }
        return means;
    }

    private static ChartPage.Chart chart(String title, String across, List<List<Double>> points) {
        return new ChartPage.Chart(title, across, Map.of("ours", points), false);
    }

    private static Map<String, List<List<Double>>> priorities(TrainingResult result) {
        Policy policy = result.policy().mixtures().get(0).likeliest();
        Map<String, List<List<Double>>> rows = new LinkedHashMap<>();
        IntStream.rangeClosed(0, QUEUE)
                .forEach(first -> rows.put(
                        String.valueOf(first),
                        Study.line(
                                QUEUE + 1,
                                second -> second,
                                second -> first == 0 ? 0 : policy.probabilities(new double[] {first, second})[0])));
        return rows;
    }
}
