package io.cmdp4j.trainers.internal.controls;

import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.Network;
import java.util.List;

/**
 * The unit in which networks give a measure's value: mean + spread · output. It follows the targets, and the networks'
 * last weights are changed so that their values stay.
 */
public final class OutputUnit {
    private static final double MEMORY = 0.8;
    private final int first;
    private final int count;
    private double mean;
    private double spread;

    /** That of so many outputs from the first on. */
    public OutputUnit(int first, int count) {
        this.first = first;
        this.count = count;
    }

    /** The value that an output stands for. */
    public double value(float output) {
        return mean + spread * output;
    }

    /** The output that stands for a value. */
    public float output(double value) {
        return spread == 0 ? 0 : (float) ((value - mean) / spread);
    }

    /** What a value changes by with one unit of output. */
    public double spread() {
        return spread;
    }

    /** Moves toward the unit in which these values would have the mean 0 and this deviation. */
    public void follow(double[] values, double deviation, List<Network> networks) {
        double memory = spread == 0 ? 0 : MEMORY;
        double newMean = memory * mean + (1 - memory) * Vectors.mean(values);
        double now = Math.hypot(Vectors.deviation(values), Vectors.mean(values) - newMean) / deviation;
        double newSpread =
                Math.max(1e-3 * Math.abs(newMean), Math.sqrt(memory * spread * spread + (1 - memory) * now * now));
        for (Network network : spread > 0 ? networks : List.<Network>of()) {
            int last = network.layers() - 1;
            for (int output = first; output < first + count; output++) {
                for (int input = 0; input <= network.size(last); input++) {
                    network.parameters()[network.row(last, input) + output] *= (float) (spread / newSpread);
                }
                network.parameters()[network.row(last, network.size(last)) + output] +=
                        (float) ((mean - newMean) / newSpread);
            }
        }
        mean = newMean;
        spread = newSpread;
    }

    /** Keeps some units in a checkpoint. */
    public static void persist(List<OutputUnit> units, CheckpointStore store) {
        double[] means = units.stream().mapToDouble(unit -> unit.mean).toArray();
        double[] spreads = units.stream().mapToDouble(unit -> unit.spread).toArray();
        store.keep("units", new double[][] {means, spreads});
        for (int index = 0; index < means.length; index++) {
            units.get(index).mean = means[index];
            units.get(index).spread = spreads[index];
        }
    }
}
