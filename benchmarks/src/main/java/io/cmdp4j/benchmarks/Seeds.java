package io.cmdp4j.benchmarks;

import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingResult;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/**
 * One job, trained with seeds 1 to 3; or, to be quick, once and briefly.
 *
 * @param problem the job's problem
 * @param results a result for each seed
 * @param seconds the mean time of one
 */
record Seeds(Problem problem, List<TrainingResult> results, long seconds) {

    static Seeds train(Path file, boolean quick, List<String> changes) {
        ResolvedJob job = ResolvedJob.read(file, changes);
        Settings settings = quick
                ? job.settings().with(Training.EFFORT, Training.Effort.QUICK).with(Evaluator.PERIODS, 20_000)
                : job.settings();
        long start = System.nanoTime();
        List<TrainingResult> results = LongStream.rangeClosed(1, quick ? 1 : 3)
                .mapToObj(seed -> new Trainer(settings.with(Training.SEED, seed)).train(job.problem()))
                .toList();
        return new Seeds(job.problem(), results, Math.round(Benchmarks.secondsSince(start) / results.size()));
    }

    /** A figure's mean over the seeds, with its interval. */
    Estimate mean(ToDoubleFunction<TrainingResult> figure) {
        double[] values = results.stream().mapToDouble(figure).toArray();
        return values.length == 1 ? new Estimate(values[0], 0) : Sample.estimate(values);
    }

    /** How many of the seeds kept every limit, as "3 of 3". */
    String kept() {
        return results.stream()
                        .filter(result -> result.evaluation().meetsAllLimits())
                        .count() + " of " + results.size();
    }
}
