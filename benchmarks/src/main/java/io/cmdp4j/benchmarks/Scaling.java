package io.cmdp4j.benchmarks;

import io.cmdp4j.cli.internal.job.Job;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.inventory.Inventory;
import io.cmdp4j.envs.inventory.Product;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** How time grows with the products and falls with the threads, at quick effort, on copies of the paper's 100 products. */
final class Scaling {
    private Scaling() {}

    static void run() {
        Problem paper = Job.read(Path.of("examples/paper/perishable-100.yaml"), List.of())
                .problem();
        Benchmarks.header("products", "threads", "cost", "limit met", "seconds", "peak MB");
        // The first run only warms the JIT up.
        for (int[] run : new int[][] {{4, 2}, {100, 1}, {100, 2}, {1000, 2}}) {
            List<Product> products = IntStream.range(0, run[0])
                    .mapToObj(index -> {
                        Product model = ((Inventory) paper.environments().get(index % 100)).product();
                        return new Product("product " + index, model.demand(), model.terms());
                    })
                    .toList();
            Problem problem = Inventory.problem(products)
                    .under(paper.criterion())
                    .subjectTo(Constraint.atMost("lost_units", 1.5 * run[0]));
            long start = System.nanoTime();
            Evaluation evaluation = new Trainer(Settings.defaults()
                            .with(Training.EFFORT, Training.Effort.QUICK)
                            .with(Training.THREADS, run[1]))
                    .train(problem)
                    .evaluation();
            Benchmarks.row(
                    run[0],
                    run[1],
                    evaluation.objective().mean(),
                    evaluation.meetsAllLimits(),
                    Words.rounded(Benchmarks.secondsSince(start), 3),
                    MemoryUse.peakMegabytes());
        }
    }
}
