package io.cmdp4j.sales.internal;

import io.cmdp4j.sales.internal.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Finds where exports that overlap were put in one table. Such a table has the rows of some days twice, in the same
 * order. It follows the runs of rows with one day, by a hash of each.
 */
final class RepeatedRows {
    /** Only so many runs are remembered. A table in the order of its days has one for each. */
    private static final int MOST_RUNS = 200_000;

    /** So many runs that come again in their order are no chance; nor are fewer, where no others repeat. */
    private static final int SURE_RUNS = 10;

    private static final int FEWEST_RUNS = 3;
    private static final int LONGEST_HALF = 100_000;

    /** A run that repeats an earlier one, or whose second half repeats its first. */
    private record Repeat(int run, int original, int rows, boolean varied) {}

    private final Map<Long, Integer> runsByHash = new HashMap<>();
    private final List<Repeat> repeats = new ArrayList<>();
    /** Each run's day and first line. */
    private final List<long[]> runs = new ArrayList<>();
    /** The sum of the hashes of the current run's rows, after each of them. */
    private long[] sums = new long[64];

    private int rows;
    private long sum;

    /** Takes the next row, with its day. */
    void add(Table.Row row, int day) {
        if (runs.isEmpty() || runs.get(runs.size() - 1)[0] != day) {
            if (runs.size() >= MOST_RUNS) {
                return;
            }
            endRun();
            runs.add(new long[] {day, row.line()});
        }
        sum += hash(row);
        if (rows < LONGEST_HALF) {
            sums = rows < sums.length ? sums : Arrays.copyOf(sums, 2 * rows);
            sums[rows] = sum;
        }
        rows++;
    }

    private void endRun() {
        if (rows > 0) {
            int run = runs.size() - 1;
            Integer original = runsByHash.putIfAbsent(sum, run);
            boolean varied = rows > 1 && sums[1] != 2 * sums[0];
            if (original != null) {
                repeats.add(new Repeat(run, original, rows, varied));
            } else if (rows % 2 == 0 && rows / 2 <= LONGEST_HALF && 2 * sums[rows / 2 - 1] == sum) {
                repeats.add(new Repeat(run, run, rows / 2, varied));
            }
        }
        rows = 0;
        sum = 0;
    }

    static long hash(Table.Row row) {
        long hash = 0;
        for (String cell : row.cells()) {
            hash = (hash ^ cell.hashCode()) * 0x9E3779B97F4A7C15L + 1;
            hash ^= hash >>> 29;
        }
        return hash;
    }

    /**
     * A test that is given every row in order, and says whether it repeats an earlier one; absent if the table has no
     * overlap.
     *
     * @param further how many rows were for a product and day that had sold already
     * @param isWide whether a day should have one row
     */
    Optional<RowTest> overlap(long further, boolean isWide) {
        endRun();
        List<List<Repeat>> blocks = new ArrayList<>();
        Repeat last = null;
        for (Repeat repeat : repeats) {
            if (last == null
                    || repeat.run != last.run + 1
                    || repeat.original != last.original + 1
                    || repeat.run == repeat.original) {
                blocks.add(new ArrayList<>());
            }
            blocks.get(blocks.size() - 1).add(repeat);
            last = repeat;
        }
        // Where nothing else comes twice, a day's rows do not do so by chance.
        boolean otherwiseSingle =
                further <= repeats.stream().mapToLong(Repeat::rows).sum()
                        && 2 * repeats.size() < runs.size()
                        && (isWide || repeats.stream().allMatch(Repeat::varied));
        boolean byChance = blocks.stream()
                .anyMatch(block -> block.size() < FEWEST_RUNS && block.get(0).run != block.get(0).original);
        NavigableMap<Long, Long> stretches = new TreeMap<>();
        BitSet days = new BitSet();
        for (List<Repeat> block : blocks) {
            if (otherwiseSingle || block.size() >= (byChance ? SURE_RUNS : FEWEST_RUNS)) {
                // An export may have been cut within the day before or the day after.
                int reach = block.get(0).run == block.get(0).original ? 0 : 1;
                int first = Math.max(0, block.get(0).run - reach);
                int end = Math.min(runs.size(), block.get(block.size() - 1).run + 1 + reach);
                stretches.put(runs.get(first)[1], end == runs.size() ? Long.MAX_VALUE : runs.get(end)[1]);
                runs.subList(first, end).forEach(run -> days.set((int) run[0]));
            }
        }
        return stretches.isEmpty() ? Optional.empty() : Optional.of(skipper(stretches, days, otherwiseSingle));
    }

    /** A test of a row with its day. */
    interface RowTest {
        boolean test(Table.Row row, int day);
    }

    /** Within the stretches, each earlier row of those days cancels one like it. */
    private static RowTest skipper(NavigableMap<Long, Long> stretches, BitSet days, boolean withinRuns) {
        Map<Long, Integer> earlier = new HashMap<>();
        List<Long> ofRun = new ArrayList<>();
        int[] current = {-1};
        return (row, day) -> {
            if (day != current[0] || withinRuns) {
                ofRun.forEach(hash -> earlier.merge(hash, 1, Integer::sum));
                ofRun.clear();
                current[0] = day;
            }
            if (!days.get(day)) {
                return false;
            }
            long hash = hash(row);
            Map.Entry<Long, Long> stretch = stretches.floorEntry(row.line());
            boolean repeats = stretch != null && row.line() < stretch.getValue() && earlier.getOrDefault(hash, 0) > 0;
            if (repeats) {
                earlier.merge(hash, -1, Integer::sum);
            }
            ofRun.add(hash);
            return repeats;
        };
    }
}
