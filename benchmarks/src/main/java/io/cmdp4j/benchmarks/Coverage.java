package io.cmdp4j.benchmarks;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.exact.ExactMeasures;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Trains the small jobs that have limits with seed after seed, in turn, and evaluates each returned policy exactly. */
final class Coverage {
    private Coverage() {}

    static void run(List<String> arguments) {
        List<Path> files = Stream.concat(
                        Stream.of(Path.of("examples/two-limits.yaml")), Benchmarks.jobs("small").stream())
                .filter(file -> !ResolvedJob.read(file, List.of())
                        .problem()
                        .constraints()
                        .isEmpty())
                .toList();
        int seeds = arguments.contains("quick") ? files.size() : 50;
        try (Study study = new Study(
                "coverage",
                "Limits that are reported as met, and that really are",
                "problem",
                "seeds",
                "reported as met",
                "of those, really met")) {
            int[] all = new int[3];
            for (int index = 0; index < files.size(); index++) {
                ResolvedJob job = ResolvedJob.read(files.get(index), List.of());
                int[] counts = new int[3];
                for (long seed = index + 1L; seed <= seeds; seed += files.size()) {
                    TrainingResult result = new Trainer(job.settings().with(Training.SEED, seed)).train(job.problem());
                    Evaluation exact = ExactMeasures.of(
                                    job.problem(), result.policy().mixtures())
                            .orElseThrow();
                    List<Constraint> reported = job.problem().constraints().stream()
                            .filter(result.evaluation()::meets)
                            .toList();
                    counts[0]++;
                    counts[1] += reported.size();
                    counts[2] += (int) reported.stream().filter(exact::meets).count();
                }
                study.row(Benchmarks.nameOf(files.get(index)), counts[0], counts[1], counts[2]);
                Arrays.setAll(all, column -> all[column] + counts[column]);
            }
            study.row("all", all[0], all[1], all[2]);
        }
    }
}
