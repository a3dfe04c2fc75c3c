package io.cmdp4j.envs.inventory;

import io.cmdp4j.core.Ceiling;
import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.internal.Caps;
import io.cmdp4j.core.internal.FiniteModel;
import io.cmdp4j.core.internal.Vectors;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The models of an {@link Inventory} with a cap on stock plus open orders. */
final class PositionCaps implements Caps {
    /** Beyond this even counting the states takes too long. */
    private static final int HIGHEST_CAP = 2_000_000;
    /** The work of finding the stock that one demand leaves, in multiplications. */
    private static final int SERVING = 20;

    private final Inventory inventory;
    private final Product product;
    private final int packSize;
    private final int mostPacks;
    private final int ages;
    private final int deliveryAges;
    private final int mostPacksDelivered;

    PositionCaps(Inventory inventory) {
        this.inventory = inventory;
        product = inventory.product();
        packSize = product.get(Product.PACK_SIZE);
        mostPacks = inventory.actionNames().size() - 1;
        ages = inventory.arrivalChances().length - 1;
        deliveryAges = (int) Arrays.stream(inventory.arrivalChances())
                .filter(chance -> chance > 0)
                .count();
        mostPacksDelivered = mostPacks * deliveryAges;
    }

    @Override
    public String level() {
        return "stock plus open orders";
    }

    @Override
    public int first() {
        return cover(0);
    }

    @Override
    public int likely() {
        return cover(1.5);
    }

    @Override
    public int last() {
        if (inventory.mask() instanceof Ceiling ceiling) {
            return (int) ceiling.highest();
        }
        double periods = perishes() ? inventory.stockSlots() + ages + 1 : 1e9;
        return (int) Math.min(1e9, periods * mostPacks * packSize);
    }

    @Override
    public int step() {
        return packSize;
    }

    @Override
    public Size size(int cap) {
        if (cap > HIGHEST_CAP) {
            return new Size(size(HIGHEST_CAP).states(), Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        }
        double[] stocks = Tuples.counts(inventory.stockSlots(), mostInSlot(cap), cap);
        double[] orders = Tuples.counts(ages, mostPacks, cap / packSize);
        double[] ordersSummed = orders.clone();
        Vectors.accumulate(ordersSummed);
        IntToDoubleFunction table = room ->
                ordersSummed[room] - (room > mostPacksDelivered ? ordersSummed[room - mostPacksDelivered - 1] : 0);
        int days = product.demand().days().size();
        int demands = 1
                + Math.min(
                        cap,
                        product.demand().days().stream()
                                .mapToInt(Distribution::max)
                                .max()
                                .orElseThrow());
        double states = 0;
        double work = 0;
        for (int carried = 0; carried <= cap; carried++) {
            double count = stocks[carried] - (carried == 0 ? 0 : stocks[carried - 1]);
            int room = (cap - carried) / packSize;
            states += count * orders[room];
            work += count
                    * (table.applyAsDouble(room) * (demands + 2 * ages + 2)
                            + (Math.min(room, mostPacksDelivered) + 1.0) * demands * SERVING);
        }
        double bytes = states * (28 + 4 * days)
                + orders[cap / packSize] * (16 + 8 * ages)
                + table.applyAsDouble(cap / packSize) * 64
                + IntStream.rangeClosed(0, cap / packSize).mapToDouble(table).sum() * 8 * (deliveryAges - 1);
        return new Size(days * states, bytes, days * work);
    }

    @Override
    public FiniteModel model(int cap) {
        return new CappedInventory(inventory, cap, mostInSlot(cap));
    }

    private int mostInSlot(int cap) {
        return perishes() ? (int) Math.min(cap, (long) mostPacksDelivered * packSize) : cap;
    }

    private boolean perishes() {
        return product.terms().find(Product.SHELF_LIFE).isPresent();
    }

    /** The demand over the lead time and an order interval, with so many standard deviations. */
    private int cover(double deviations) {
        Demand demand = product.demand();
        double periods =
                inventory.schedule().slowest().mean() + Math.max(1, OrderSizes.orderInterval(demand, product.terms()));
        int whole = (int) Math.ceil(periods);
        double units = demand.mean() == 0 ? 0 : demand.peakCover(whole, deviations) * periods / whole;
        return (int) Math.min(last(), Math.max(packSize, units));
    }
}
