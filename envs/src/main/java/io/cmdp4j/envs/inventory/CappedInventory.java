package io.cmdp4j.envs.inventory;

import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.internal.FiniteModel;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * An {@link Inventory} in which stock plus open orders stays within a cap, without any list of transitions.
 *
 * <p>States lie in a row for each stock, with an entry for each tuple of open orders that fits beside it. The
 * expectation over a period is taken in stages: demand moves whole rows, as it does not touch the orders, and
 * {@link OpenOrders} then takes one age at a time. Ten orders, ten demands and 32 ways to deliver thus cost about 50
 * steps a state, not 3,200.
 */
final class CappedInventory implements FiniteModel {
    private static final int FEWEST_STATES_TO_SHARE = 20_000;
    private static final int SHARES = 8;

    private final Inventory inventory;
    private final int cap;
    private final int packSize;
    private final int stockSlots;
    private final Tuples stocks;
    private final OpenOrders orders;
    /** Where each stock's row begins, and at last the number of states. */
    private final int[] firstStates;

    private final List<Distribution> demands;
    /** By action: what ordering adds to the measures. */
    private final double[][] ordering;

    CappedInventory(Inventory inventory, int cap, int mostInSlot) {
        this.inventory = inventory;
        this.cap = cap;
        packSize = inventory.product().get(Product.PACK_SIZE);
        stockSlots = inventory.stockSlots();
        demands = inventory.product().demand().days();
        stocks = new Tuples(stockSlots, mostInSlot, cap);
        orders = new OpenOrders(
                inventory.arrivalChances(), inventory.actionNames().size() - 1, cap / packSize);
        firstStates = new int[stocks.within(cap) + 1];
        for (int carried = 0; carried <= cap; carried++) {
            for (int stock = stocks.within(carried - 1); stock < stocks.within(carried); stock++) {
                firstStates[stock + 1] = firstStates[stock] + orders.tuples().within((cap - carried) / packSize);
            }
        }
        ordering = new double[inventory.actionNames().size()]
                [inventory.measureNames().size()];
        for (int packs = 0; packs < ordering.length; packs++) {
            inventory.measuring.write(0, packs * packSize, 0, 0, 0, 0, ordering[packs]);
        }
        for (int packs = ordering.length - 1; packs >= 0; packs--) {
            Vectors.addScaled(ordering[packs], -1, ordering[0]);
        }
    }

    @Override
    public int states() {
        return firstStates[firstStates.length - 1];
    }

    @Override
    public int cycle() {
        return demands.size();
    }

    @Override
    public double[] state(int place) {
        int found = Arrays.binarySearch(firstStates, place % states());
        int stock = found >= 0 ? found : -found - 2;
        double[] state = inventory.start();
        stocks.read(stock, state);
        double[] open = new double[inventory.arrivalChances().length - 1];
        orders.tuples().read(place % states() - firstStates[stock], open);
        for (int age = 0; age < open.length; age++) {
            state[stockSlots + age] = open[age] * packSize;
        }
        if (cycle() > 1) {
            int day = place / states();
            state[state.length - 1] = day;
        }
        return state;
    }

    @Override
    public void improve(double[] weights, double discount, double[] values, double[] result, int[] actions) {
        double[] orderCosts = Vectors.of(ordering.length, packs -> Vectors.dot(weights, ordering[packs]));
        int shares = states() < FEWEST_STATES_TO_SHARE ? 1 : SHARES;
        for (int left = cycle(); left > 0; left--) {
            int day = left - 1;
            double[] tomorrow = left == cycle() ? values : result.clone();
            Parallel.forEach(shares, share -> {
                Shelf shelf = new Shelf(day);
                for (int stock = share; stock < firstStates.length - 1; stock += shares) {
                    shelf.hold(stock);
                    shelf.expect(weights, discount, tomorrow);
                    shelf.choose(orderCosts, result, actions);
                }
            });
        }
    }

    @Override
    public double[] advance(int[] actions, double discount, double[] mass, double[] result, BitSet passed) {
        double[] measures = new double[ordering[0].length];
        for (int day = 0; day < cycle(); day++) {
            double[] today = day == 0 ? mass : result.clone();
            double[] ofDay = new double[measures.length];
            Arrays.fill(result, 0);
            Shelf shelf = new Shelf(day);
            for (int stock = 0; stock < firstStates.length - 1; stock++) {
                int state = firstStates[stock];
                while (state < firstStates[stock + 1] && today[state] == 0) {
                    state++;
                }
                if (state < firstStates[stock + 1]) {
                    shelf.hold(stock);
                    shelf.order(actions, today, ofDay, passed);
                    shelf.push(result, ofDay);
                }
            }
            Vectors.addScaled(measures, Math.pow(discount, day), ofDay);
        }
        return measures;
    }

    /** One thread's work on one stock at a time, on one day. */
    private final class Shelf {
        private final int day;
        private final Distribution demand;
        private final double[] table =
                new double[Arrays.stream(orders.rows(cap / packSize)).max().orElseThrow()];
        private final double[] held = new double[stockSlots];
        private final double[] left = new double[stockSlots];
        private final double[] measures = new double[ordering[0].length];
        /** The rows of the stocks that demand may leave, and their chances. */
        private final int[] targets;

        private final double[] chances;
        private int firstState;
        private int carried;
        private int room = -1;
        private int[] rows = {};

        Shelf(int day) {
            this.day = day;
            demand = demands.get(day);
            targets = new int[demand.max() + 4];
            chances = new double[targets.length];
        }

        void hold(int stock) {
            firstState = firstStates[stock];
            carried = stocks.read(stock, held);
            if (room != (cap - carried) / packSize) {
                room = (cap - carried) / packSize;
                rows = orders.rows(room);
            }
        }

        /** Fills the table with the expected cost of the rest of the period plus the value of what follows. */
        void expect(double[] weights, double discount, double[] values) {
            for (int packs = 0; packs < rows.length - 1; packs++) {
                int count = serve(packs * packSize);
                int row = rows[packs];
                int length = rows[packs + 1] - row;
                Arrays.fill(table, row, row + length, Vectors.dot(weights, measures));
                // Three rows at a time, as the pass is bound by loads and stores. The spare ones have no chance.
                Arrays.fill(chances, count, count + 2, 0);
                Arrays.fill(targets, count, count + 2, 0);
                for (int i = 0; i < count; i += 3) {
                    int first = targets[i];
                    int second = targets[i + 1];
                    int third = targets[i + 2];
                    double ofFirst = discount * chances[i];
                    double ofSecond = discount * chances[i + 1];
                    double ofThird = discount * chances[i + 2];
                    for (int open = 0; open < length; open++) {
                        table[row + open] += ofFirst * values[first + open]
                                + ofSecond * values[second + open]
                                + ofThird * values[third + open];
                    }
                }
            }
            orders.expect(table, room);
        }

        void choose(double[] orderCosts, double[] result, int[] actions) {
            int firstPlace = day * states() + firstState;
            for (int open = 0; open < rows[1]; open++) {
                int entry = orders.entry(rows, open);
                double least = table[entry];
                int best = 0;
                for (int packs = 1, largest = orders.largestOrder(open, room); packs <= largest; packs++) {
                    entry = orders.nextEntry(rows, open, entry);
                    if (orderCosts[packs] + table[entry] < least) {
                        least = orderCosts[packs] + table[entry];
                        best = packs;
                    }
                }
                result[firstState + open] = least;
                actions[firstPlace + open] = best;
            }
        }

        /** Fills the table with the masses after ordering and delivery. */
        void order(int[] actions, double[] mass, double[] sums, BitSet passed) {
            Arrays.fill(table, 0, rows[rows.length - 1], 0);
            int firstPlace = day * states() + firstState;
            for (int open = 0; open < rows[1]; open++) {
                if (mass[firstState + open] != 0) {
                    int entry = orders.entry(rows, open);
                    for (int packs = 0; packs < actions[firstPlace + open]; packs++) {
                        entry = orders.nextEntry(rows, open, entry);
                    }
                    table[entry] += mass[firstState + open];
                    Vectors.addScaled(sums, mass[firstState + open], ordering[actions[firstPlace + open]]);
                    passed.set(firstPlace + open);
                }
            }
            orders.deliver(table, room);
        }

        /** Adds the table's masses to the stocks that demand leaves. */
        void push(double[] result, double[] sums) {
            for (int packs = 0; packs < rows.length - 1; packs++) {
                int count = 0;
                double total = 0;
                for (int entry = rows[packs]; entry < rows[packs + 1]; entry++) {
                    if (table[entry] > 0) {
                        count = count == 0 ? serve(packs * packSize) : count;
                        total += table[entry];
                        for (int i = 0; i < count; i++) {
                            result[targets[i] + entry - rows[packs]] += chances[i] * table[entry];
                        }
                    }
                }
                Vectors.addScaled(sums, total, measures);
            }
        }

        /** Finds the targets, their chances and the expected measures after a delivery, and returns their number. */
        private int serve(int delivered) {
            int onHand = carried + delivered;
            int count = 0;
            double expired = 0;
            double sold = 0;
            double rest = 1;
            for (int wanted = 0; wanted <= Math.min(onHand, demand.max()); wanted++) {
                double chance = wanted == onHand ? rest : demand.probability(wanted);
                if (chance > 0) {
                    int gone = inventory.serve(held, carried, delivered, wanted, left);
                    int target = firstStates[stocks.index(left, onHand - wanted - gone)];
                    if (count == 0 || targets[count - 1] != target) {
                        targets[count] = target;
                        chances[count++] = 0;
                    }
                    chances[count - 1] += chance;
                    expired += chance * gone;
                    sold += chance * wanted;
                    rest -= chance;
                }
            }
            double lost = onHand >= demand.max() ? 0 : Math.max(0, demand.mean() - sold);
            inventory.measuring.write(carried, 0, onHand, sold, lost, expired, measures);
            return count;
        }
    }
}
