package benchmarks.src.main.jmh.io.cmdp4j.benchmarks.jmh;

import io.cmdp4j.benchmarks.jmh.Pass;
import io.cmdp4j.nn.internal.Engine;
import io.cmdp4j.nn.internal.JvmEngine;
import io.cmdp4j.nn.internal.Loss;
import io.cmdp4j.nn.internal.TrainingSet;
import io.cmdp4j.trainers.internal.replay.ReplayLearning;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/**
 * Forward, backward and Adam for a Q-network of replay, 24 → 256 → 256 → 2, in blocks of batches of 256, on every core.
 */
@State(Scope.Thread)
public class Replay {
    private static final int BATCH = 256;
    private static final int SAMPLES = ReplayLearning.BLOCK * BATCH;

    private final Engine engine = new JvmEngine();
    private final List<TrainingSet> samples = List.of(Pass.trainingSet(0, SAMPLES, 24, 256, 256, 2));

    @Benchmark
    @Threads(Threads.MAX)
    @OperationsPerInvocation(SAMPLES)
    public void samples() {
        engine.fit(samples, Loss.SQUARED, BATCH, 1e-5);
    }
}
