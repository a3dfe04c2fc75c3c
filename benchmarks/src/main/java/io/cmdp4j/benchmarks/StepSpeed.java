package io.cmdp4j.benchmarks;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.nn.internal.Engine;
import io.cmdp4j.nn.internal.Engines;
import io.cmdp4j.nn.internal.JvmEngine;
import io.cmdp4j.nn.internal.Lesson;
import io.cmdp4j.nn.internal.Loss;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.nn.internal.Trainee;
import java.util.List;
import java.util.stream.IntStream;

/** Forward, backward and Adam for 20 networks of 9 → 32×4 → 10, with the transfers that a pass needs. */
final class StepSpeed {
    private static final int NETWORKS = 20;
    private static final int SAMPLES = 4096;
    private static final int SECONDS = 4;

    private StepSpeed() {}

    static void run() {
        Benchmarks.header("engine", "batch", "million samples a second");
        for (Engine engine : List.of(new JvmEngine(), Engines.pytorch("cpu"))) {
            samplesPerSecond(engine, 128);
            for (int batch : new int[] {64, 128, 256}) {
                Benchmarks.row(engine.description(), batch, Words.rounded(samplesPerSecond(engine, batch) / 1e6, 3));
            }
        }
    }

    private static double samplesPerSecond(Engine engine, int batch) {
        List<Lesson> lessons =
                IntStream.range(0, NETWORKS).mapToObj(StepSpeed::lesson).toList();
        int size = Math.min(NETWORKS, engine.stackSize());
        long start = System.nanoTime();
        int passes = 0;
        for (; Benchmarks.secondsSince(start) < SECONDS; passes++) {
            Parallel.forEach(
                    NETWORKS / size,
                    stack ->
                            engine.teach(lessons.subList(stack * size, (stack + 1) * size), Loss.SQUARED, batch, 1e-3));
        }
        return (double) passes * NETWORKS * SAMPLES / Benchmarks.secondsSince(start);
    }

    private static Lesson lesson(int index) {
        RandomStream random = RandomStream.of(1, "benchmark", "", index);
        Network network = Network.xavier(random, 9, 32, 32, 32, 32, 10);
        float[] inputs = new float[SAMPLES * network.size(0)];
        for (int i = 0; i < inputs.length; i++) {
            inputs[i] = (float) random.nextGaussian();
        }
        Lesson lesson = new Lesson(new Trainee(network), inputs, SAMPLES);
        for (int i = 0; i < lesson.targets().length; i++) {
            if (i % network.outputStride() < network.outputs()) {
                lesson.targets()[i] = (float) random.nextGaussian();
                lesson.weights()[i] = 1;
            }
        }
        return lesson;
    }
}
