package io.cmdp4j.replenishment.internal.steering;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.replenishment.internal.stock.StockModel;
import io.cmdp4j.trainers.internal.storage.Tensors;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Where a replay stands on a morning. A run keeps that of the backtest's end, so that each day's orders need not play
 * the held-out days again.
 *
 * @param prices each limit's {@link SteeredPrice#state}
 * @param units each series' stock and open orders
 */
public record ReplayState(List<double[]> prices, List<double[]> units) {
    private static final String PRICES = "prices";
    private static final String UNITS = "units";

    /** Writes it as a safetensors file. */
    public void write(Path file) {
        Tensors tensors = new Tensors();
        tensors.put(PRICES, prices.stream().flatMapToDouble(Arrays::stream).toArray());
        tensors.put(UNITS, units.stream().flatMapToDouble(Arrays::stream).toArray());
        tensors.write(file);
    }

    /** Reads that of an assortment. */
    public static ReplayState read(Path file, Assortment assortment) {
        Tensors tensors = Tensors.read(file);
        return new ReplayState(
                split(
                        file,
                        tensors.doubles(PRICES),
                        assortment.limits().stream()
                                .mapToInt(limit -> SteeredPrice.STATE_LENGTH)
                                .toArray()),
                split(
                        file,
                        tensors.doubles(UNITS),
                        assortment.models().stream().mapToInt(StockModel::slots).toArray()));
    }

    private static List<double[]> split(Path file, double[] all, int[] lengths) {
        if (all.length != Arrays.stream(lengths).sum()) {
            throw new InvalidInputException(
                    file + " belongs to another run. Remove it; the orders are the same without it.");
        }
        List<double[]> parts = new ArrayList<>();
        for (int part = 0, from = 0; part < lengths.length; from += lengths[part++]) {
            parts.add(Arrays.copyOfRange(all, from, from + lengths[part]));
        }
        return parts;
    }
}
