package io.cmdp4j.envs.inventory;

import io.cmdp4j.core.internal.Vectors;
import java.util.Arrays;

/**
 * Numbers the tuples of whole numbers in which no entry passes a bound and the total does not pass a budget. They are
 * ordered by their totals, so those within any smaller budget come first.
 */
final class Tuples {
    private final int length;
    /** By length and total: how many tuples have that total or less. */
    private final long[][] upTo;

    Tuples(int length, int bound, int budget) {
        this.length = length;
        upTo = new long[length + 1][];
        Arrays.setAll(
                upTo,
                entries -> Arrays.stream(counts(entries, bound, budget))
                        .mapToLong(count -> (long) count)
                        .toArray());
    }

    /** For each total up to the budget, how many tuples have that total or less. It may be far beyond a long. */
    static double[] counts(int length, int bound, int budget) {
        double[] counts = Vectors.of(budget + 1, total -> 1);
        for (int entries = 0; entries < length; entries++) {
            double[] shorter = counts;
            counts = Vectors.of(budget + 1, total -> shorter[total] - (total > bound ? shorter[total - bound - 1] : 0));
            for (int total = 1; total <= budget; total++) {
                counts[total] += counts[total - 1];
            }
        }
        return counts;
    }

    /** How many have this total or less. */
    int within(int total) {
        return total < 0 ? 0 : (int) upTo[length][total];
    }

    /** The number of the tuple at the beginning of an array, whose total is known. */
    int index(double[] tuple, int total) {
        long index = within(total - 1);
        int rest = total;
        for (int place = 0; place < length - 1; place++) {
            long[] tails = upTo[length - 1 - place];
            index += tails[rest];
            rest -= (int) tuple[place];
            index -= tails[rest];
        }
        return (int) index;
    }

    /** Writes a tuple to the beginning of an array, and returns its total. */
    int read(int index, double[] tuple) {
        int total = 0;
        for (int high = upTo[length].length - 1; total < high; ) {
            int middle = (total + high) >>> 1;
            total = within(middle) > index ? total : middle + 1;
            high = within(middle) > index ? middle : high;
        }
        long skip = (long) index - within(total - 1);
        int rest = total;
        for (int place = 0; place < length; place++) {
            long[] tails = upTo[length - 1 - place];
            int entry = place == length - 1 ? rest : 0;
            while (entry < rest && tails[rest] - tails[rest - entry - 1] <= skip) {
                entry++;
            }
            skip -= tails[rest] - tails[rest - entry];
            rest -= entry;
            tuple[place] = entry;
        }
        return total;
    }
}
