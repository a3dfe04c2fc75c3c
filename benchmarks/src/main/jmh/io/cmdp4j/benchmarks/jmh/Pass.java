package io.cmdp4j.benchmarks.jmh;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.nn.internal.Engine;
import io.cmdp4j.nn.internal.Engines;
import io.cmdp4j.nn.internal.JvmEngine;
import io.cmdp4j.nn.internal.Loss;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.nn.internal.TrainableNetwork;
import io.cmdp4j.nn.internal.TrainingSet;
import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Forward, backward and Adam for 20 networks of 9 → width × 4 → 10, with the transfers that a pass needs. */
@State(Scope.Benchmark)
public class Pass {
    private static final int NETWORKS = 20;
    private static final int SAMPLES = 4096;

    @Param("jvm")
    public String engine = "";

    @Param("32")
    public int width;

    @Param("128")
    public int batch;

    private Engine chosen = new JvmEngine();
    private List<TrainingSet> trainingSets = List.of();

    @Setup
    public void prepare() {
        chosen = engine.equals("jvm") ? new JvmEngine() : Engines.pytorch("cpu");
        trainingSets = IntStream.range(0, NETWORKS)
                .mapToObj(index -> trainingSet(index, SAMPLES, 9, width, width, width, width, 10))
                .toList();
    }

    @Benchmark
    @OperationsPerInvocation(NETWORKS * SAMPLES)
    public void samples() {
        int size = Math.min(NETWORKS, chosen.stackSize());
        Parallel.forEach(
                NETWORKS / size,
                stack -> chosen.fit(trainingSets.subList(stack * size, (stack + 1) * size), Loss.SQUARED, batch, 1e-3));
    }

    public static TrainingSet trainingSet(int index, int samples, int... sizes) {
        RandomStream random = RandomStream.of(1, "benchmark", "", index);
        Network network = Network.xavier(random, sizes);
        float[] inputs = new float[samples * network.size(0)];
        for (int i = 0; i < inputs.length; i++) {
            inputs[i] = (float) random.nextGaussian();
        }
        TrainingSet trainingSet = new TrainingSet(new TrainableNetwork(network), inputs, samples);
        for (int i = 0; i < trainingSet.targets().length; i++) {
            if (i % network.outputStride() < network.outputs()) {
                trainingSet.targets()[i] = (float) random.nextGaussian();
                trainingSet.weights()[i] = 1;
            }
        }
        return trainingSet;
    }
}
