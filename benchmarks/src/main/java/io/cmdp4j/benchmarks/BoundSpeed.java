package io.cmdp4j.benchmarks;

import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.FiniteModel;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.inventory.Inventory;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.trainers.Bound;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.internal.exact.BestResponse;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeSet;

/** Value iteration on one of the paper's perishable products, and then the whole bound for twenty. */
final class BoundSpeed {
    private static final int CAP = 20;
    private static final double PRICE = 3;

    private BoundSpeed() {}

    static void run() {
        Problem problem = ResolvedJob.read(Path.of("examples/paper/perishable-20.yaml"), List.of())
                .problem();
        Benchmarks.header("what", "value", "seconds", "peak MB");
        Inventory product = (Inventory) problem.environments().get(0);
        long start = System.nanoTime();
        FiniteModel model = product.caps().model(CAP);
        double[] weights = new Lagrangian(problem).productTerms().get(0).weights(1, new double[] {PRICE});
        double value =
                new BestResponse(product, model, weights, problem.criterion().discount(), 1e-5).value();
        report("one product at one price, " + Words.count(model.states(), "state"), value, start);

        start = System.nanoTime();
        Bound bound = Bound.of(problem, List.of(PRICE), new TrainingListener() {});
        report(
                "20 products, caps " + new TreeSet<>(bound.caps().values()) + ", from a guess at the price",
                bound.value(),
                start);
    }

    private static void report(String what, double value, long start) {
        Benchmarks.row(
                what,
                Words.rounded(value, 6),
                Words.rounded(Benchmarks.secondsSince(start), 3),
                MemoryUse.peakMegabytes());
    }
}
