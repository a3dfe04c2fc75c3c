package io.cmdp4j.planning.internal.backtest;

import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.envs.inventory.internal.DayBlocks;
import io.cmdp4j.planning.internal.results.Wording;
import io.cmdp4j.planning.internal.steering.Assortment;
import io.cmdp4j.planning.internal.steering.PolicyReplay;
import io.cmdp4j.planning.internal.stock.Quantities;
import io.cmdp4j.planning.internal.stock.StockModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Every series' {@link Quantities}, summed over the days of each block. */
final class BlockSums {
    private final DayBlocks blocks;
    private final double[][][] sums;

    BlockSums(int series, DayBlocks blocks) {
        this.blocks = blocks;
        sums = new double[series][blocks.count()][Quantities.COUNT];
    }

    /** The weighted sum of several, which have the same shape. */
    static BlockSums combined(List<BlockSums> parts, IntToDoubleFunction weights) {
        BlockSums total = new BlockSums(parts.get(0).sums.length, parts.get(0).blocks);
        for (int part = 0; part < parts.size(); part++) {
            for (int series = 0; series < total.sums.length; series++) {
                for (int block = 0; block < total.blocks.count(); block++) {
                    Vectors.addScaled(
                            total.sums[series][block],
                            weights.applyAsDouble(part),
                            parts.get(part).sums[series][block]);
                }
            }
        }
        return total;
    }

    /** Adds the day that a replay has just played. */
    void add(int block, PolicyReplay replay) {
        for (int series = 0; series < sums.length; series++) {
            Vectors.addScaled(sums[series][block], 1, replay.quantities(series));
        }
    }

    /** A quantity over all days and some series. */
    double total(int quantity, int[] series) {
        return Arrays.stream(series)
                .mapToDouble(one -> Arrays.stream(sums[one])
                        .mapToDouble(block -> block[quantity])
                        .sum())
                .sum();
    }

    /** The measures of a problem of some of the assortment's series. */
    Evaluation evaluation(Assortment assortment, Problem shown) {
        List<double[][]> measures = new ArrayList<>();
        List<double[]> demand = new ArrayList<>();
        for (int series : assortment.indicesOf(shown)) {
            StockModel model = assortment.models().get(series);
            List<double[]> weights = shown.measureNames().stream()
                    .map(name -> name.equals(Wording.FILL_RATE) ? new double[Quantities.COUNT] : model.weightsIn(name))
                    .toList();
            measures.add(Arrays.stream(sums[series])
                    .map(block -> Vectors.of(weights.size(), measure -> Vectors.dot(weights.get(measure), block)))
                    .toArray(double[][]::new));
            demand.add(Vectors.of(blocks.count(), block -> sums[series][block][Quantities.DEMAND]));
        }
        return blocks.evaluation(shown, measures, demand);
    }
}
