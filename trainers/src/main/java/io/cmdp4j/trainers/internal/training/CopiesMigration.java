package io.cmdp4j.trainers.internal.training;

import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.storage.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Brings a checkpoint of format 2, when copies had a loop of their own, to the layout of the common loop. */
final class CopiesMigration {
    private CopiesMigration() {}

    /** Changes such a checkpoint in place, and leaves any other as it is. */
    static void apply(Tensors tensors, Lagrangian form, Settings settings) {
        if (!tensors.has("schedule.level_after")) {
            return;
        }
        List.of("schedule.", "snapshots.", "episodes", "costs").forEach(name -> tensors.prefix("learner.", name));
        List.of("kept_at_first", "unpriced_excess", "latest_excess", "first_cost_spreads")
                .forEach(name -> tensors.prefix("prices.", name));
        tensors.put("learner.snapshots.count", new double[] {form.limits() > 0 ? 4 : 3});
        tensors.put("learner.values.offsets.count", new double[1]);
        tensors.put("learner.values.offsets", new double[0]);
        int width = form.problem().environments().get(0).stateNames().size();
        int stride = new Network(1, settings.get(Training.HIDDEN_LAYERS).get(0)).outputStride();
        for (String part : List.of("parameters", "first_moments", "second_moments")) {
            // The values gain the period as their last input, with weights of 0.
            float[] before = tensors.floats("learner.values." + part);
            float[] after = Arrays.copyOf(Arrays.copyOf(before, width * stride), before.length + stride);
            System.arraycopy(before, width * stride, after, (width + 1) * stride, before.length - width * stride);
            tensors.put("learner.values." + part, after);
        }
        tensors.put(
                "history",
                history(tensors.doubles("history"), 2 + 2 * form.limits(), settings.get(Training.ITERATIONS)));
    }

    /** From rows of objective, length, values and prices to rows of total, objective, values, prices and length. */
    private static double[] history(double[] rows, int width, int total) {
        return IntStream.range(0, rows.length / width)
                .mapToObj(row -> Vectors.joined(
                        Vectors.joined(
                                new double[] {total, rows[row * width]},
                                Arrays.copyOfRange(rows, row * width + 2, (row + 1) * width)),
                        new double[] {rows[row * width + 1]}))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}
