package io.cmdp4j.benchmarks;

import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.TrainingListener;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The time that a training spends on its checkpoints, synced to the disk under {@code target}. */
final class CheckpointCost {
    private CheckpointCost() {}

    static void run(List<String> arguments) {
        ResolvedJob job = Jobs.read(Path.of(arguments.get(0)), arguments.subList(1, arguments.size()));
        Path folder = Path.of("target", "checkpoints-" + System.currentTimeMillis());
        List<Duration> writes = new ArrayList<>();
        long start = System.nanoTime();
        new Trainer(job.settings())
                .checkpointingIn(folder)
                .watchedBy(new TrainingListener() {
                    @Override
                    public void checkpointed(Duration took) {
                        writes.add(took);
                    }
                })
                .train(job.problem());
        double seconds = Benchmarks.secondsSince(start);
        double writing = writes.stream().mapToLong(Duration::toNanos).sum() / 1e9;
        Benchmarks.header("checkpoints", "seconds on them", "seconds in all", "share");
        Benchmarks.row(
                writes.size(),
                Words.rounded(writing, 2),
                Math.round(seconds),
                Words.rounded(100 * writing / seconds, 2) + "%");
    }
}
