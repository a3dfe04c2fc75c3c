package io.cmdp4j.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** How time falls with the threads, and what a limit for each product costs, at quick effort. */
final class Scaling {
    private Scaling() {}

    static void run(List<String> arguments) {
        Path file = catalogue(arguments.isEmpty() ? 100 : Integer.parseInt(arguments.get(0)));
        Benchmarks.header("threads", "limits", "cost", "limits met", "seconds", "peak MB");
        for (List<String> changes : List.of(
                List.of("training.threads=2"),
                List.of("training.threads=2", "constraints=[{measure: lost_units, at_most: 1.5, per: product}]"),
                List.of("training.threads=1"))) {
            ResolvedJob job = ResolvedJob.read(file, changes);
            List<Constraint> limits = job.problem().constraints();
            long start = System.nanoTime();
            Evaluation evaluation =
                    new Trainer(job.settings()).train(job.problem()).evaluation();
            Benchmarks.row(
                    job.settings().get(Training.THREADS),
                    limits.size(),
                    evaluation.objective(),
                    limits.stream().filter(evaluation::meets).count(),
                    Math.round(Benchmarks.secondsSince(start)),
                    MemoryUse.peakMegabytes());
        }
    }

    /** Writes a job of so many copies of the paper's 100 perishable products, at quick effort. */
    static Path catalogue(int products) {
        ObjectNode job = ResolvedJob.read(
                        Paper.job("perishable-100"),
                        List.of("training.effort=quick", "constraints.0.at_most=" + 1.5 * products))
                .resolved();
        JsonNode models = job.at("/problem/products");
        job.withObjectProperty("problem")
                .putArray("products")
                .addAll(IntStream.range(0, products)
                        .mapToObj(index -> models.get(index % models.size())
                                .<ObjectNode>deepCopy()
                                .put("product", "product " + index))
                        .toList());
        Path file = Path.of("target", "benchmarks", "catalogue-" + products + ".json");
        SafeFiles.write(file, job.toString());
        return file;
    }
}
