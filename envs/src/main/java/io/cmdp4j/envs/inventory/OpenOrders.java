package io.cmdp4j.envs.inventory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The numbered tuples of open orders, in packs, and the deliveries that lead from one to another.
 *
 * <p>Both directions work on a table for one stock, with a row for each number of packs delivered today and in it an
 * entry for each tuple of tomorrow's open orders. Before any luck, the oldest order counts as delivered and all others,
 * today's included, as open. Each age at which an order may arrive is then one pass over the table.
 */
final class OpenOrders {
    private final int ages;
    private final int mostPacks;
    private final Tuples tuples;
    private final int[] totals;
    private final int[] oldest;
    /** The tuple a period later, if nothing is ordered and only the oldest arrives. */
    private final int[] aged;
    /** The tuple with one pack more in its newest order. */
    private final int[] onePackMore;

    private final List<Arrival> arrivals = new ArrayList<>();
    /** By room and pass, in pairs: an entry with an order of that age, and the entry once it has arrived. */
    private final int[][][] movesByRoom;

    /** An age at which an order may arrive: by tuple, that order's packs, and the tuple without it. */
    private static final class Arrival {
        final int age;
        final double chance;
        final int[] packs;
        final int[] without;

        Arrival(int age, double chance, int tuples) {
            this.age = age;
            this.chance = chance;
            packs = new int[tuples];
            without = new int[tuples];
        }
    }

    /** The orders of at most so many packs in all, where one of each age arrives with its chance, the last surely. */
    OpenOrders(double[] arrivalChance, int mostPacks, int budget) {
        this.ages = arrivalChance.length - 1;
        this.mostPacks = mostPacks;
        tuples = new Tuples(ages, mostPacks, budget);
        int count = tuples.within(budget);
        totals = new int[count];
        oldest = new int[count];
        aged = new int[count];
        onePackMore = new int[count];
        IntStream.range(0, ages)
                .filter(age -> arrivalChance[age] > 0)
                .forEach(age -> arrivals.add(new Arrival(age, arrivalChance[age], count)));
        double[] orders = new double[ages];
        double[] changed = new double[ages];
        for (int index = 0; index < count && ages > 0; index++) {
            int total = tuples.read(index, orders);
            totals[index] = total;
            oldest[index] = (int) orders[ages - 1];
            System.arraycopy(orders, 0, changed, 1, ages - 1);
            aged[index] = tuples.index(changed, total - oldest[index]);
            for (Arrival arrival : arrivals) {
                int packs = (int) orders[arrival.age];
                orders[arrival.age] = 0;
                arrival.packs[index] = packs;
                arrival.without[index] = tuples.index(orders, total - packs);
                orders[arrival.age] = packs;
            }
            orders[0]++;
            onePackMore[index] = total < budget && orders[0] <= mostPacks ? tuples.index(orders, total + 1) : 0;
        }
        movesByRoom = new int[budget + 1][arrivals.size()][];
        for (int room = 0; room <= budget; room++) {
            int[] rows = rows(room);
            Arrays.setAll(movesByRoom[room], pass -> moves(rows, pass));
        }
    }

    Tuples tuples() {
        return tuples;
    }

    /** Where each row of the table begins if there is room for so many packs, and at last the table's length. */
    int[] rows(int room) {
        int[] rows = new int[Math.min(room, mostPacks * (arrivals.size() + 1)) + 2];
        for (int delivered = 0; delivered < rows.length - 1; delivered++) {
            rows[delivered + 1] = rows[delivered] + tuples.within(room - delivered);
        }
        return rows;
    }

    /** Turns values after the deliveries into their expectations before them. */
    void expect(double[] table, int room) {
        for (int pass = 0; pass < arrivals.size(); pass++) {
            double chance = arrivals.get(pass).chance;
            int[] moves = movesByRoom[room][pass];
            for (int i = 0; i < moves.length - 1; i += 2) {
                table[moves[i]] += chance * (table[moves[i + 1]] - table[moves[i]]);
            }
        }
    }

    /** The transpose of {@link #expect}: turns masses before the deliveries into those after them. */
    void deliver(double[] table, int room) {
        for (int pass = arrivals.size() - 1; pass >= 0; pass--) {
            double chance = arrivals.get(pass).chance;
            int[] moves = movesByRoom[room][pass];
            for (int i = 0; i < moves.length - 1; i += 2) {
                if (table[moves[i]] > 0) {
                    double arriving = chance * table[moves[i]];
                    table[moves[i]] -= arriving;
                    table[moves[i + 1]] += arriving;
                }
            }
        }
    }

    /** The packs that may still be ordered. */
    int largestOrder(int open, int room) {
        return Math.min(mostPacks, room - totals[open]);
    }

    /** The table's entry, before any luck, for today's open orders and an order of nothing. */
    int entry(int[] rows, int open) {
        return rows[oldest[open]] + aged[open];
    }

    /** From an entry for today's open orders, that for an order of one pack more. */
    int nextEntry(int[] rows, int open, int entry) {
        return ages == 0 ? entry + 1 : rows[oldest[open]] + onePackMore[entry - rows[oldest[open]]];
    }

    private int[] moves(int[] rows, int pass) {
        Arrival arrival = arrivals.get(pass);
        IntStream.Builder moves = IntStream.builder();
        // Only so many packs can have been delivered by the oldest order and the passes that are still to come.
        for (int delivered = 0;
                delivered <= Math.min(rows.length - 2, mostPacks * (arrivals.size() - pass));
                delivered++) {
            for (int open = 0; open < rows[delivered + 1] - rows[delivered]; open++) {
                if (arrival.packs[open] > 0) {
                    moves.add(rows[delivered] + open)
                            .add(rows[delivered + arrival.packs[open]] + arrival.without[open]);
                }
            }
        }
        return moves.build().toArray();
    }
}
