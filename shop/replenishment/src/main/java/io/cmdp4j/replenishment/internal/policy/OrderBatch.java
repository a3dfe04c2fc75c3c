package io.cmdp4j.replenishment.internal.policy;

import io.cmdp4j.nn.internal.ForwardPass;
import io.cmdp4j.replenishment.internal.stock.OrderState;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import io.cmdp4j.replenishment.internal.stock.StockModel;
import java.util.Optional;

/** Orders that are worked out together, as the network is several times faster on many states. It is for one thread. */
public final class OrderBatch {
    /** The kernels take so many rows at a time. */
    private static final int TILE = 4;

    private final Optional<OrderNetwork> network;
    private final Optional<ForwardPass> forward;
    private final double[] inputs = new double[NetworkInputs.COUNT];
    private final float[] encoded;
    private final double[] orders;

    /** For each state that waits for the network: its place among the orders, its product, and its actions. */
    private final int[] places;

    private final StockModel[] models;
    private final OrderGrid[] grids;
    private int count;
    private int waiting;

    /** A batch of up to so many orders. */
    public OrderBatch(Optional<OrderNetwork> network, int capacity) {
        this.network = network;
        forward = network.map(shared -> new ForwardPass(shared.policy().network(), capacity + TILE));
        encoded = new float[(capacity + TILE) * NetworkInputs.COUNT];
        orders = new double[capacity];
        places = new int[capacity];
        models = new StockModel[capacity];
        grids = new OrderGrid[capacity];
    }

    /** Asks for the order in a state, given the cost of each of the {@link Quantities}. */
    public void add(RuleSet rules, boolean byNetwork, OrderState state, double[] costs) {
        double[] rule = rules.ruleAt(costs);
        if (byNetwork && state.outlook().canOrder()) {
            RuleOrder ruleOrder = RuleOrder.of(rule, state);
            NetworkInputs.write(state, costs, rule, ruleOrder, inputs);
            network.orElseThrow().policy().encoder().encode(inputs, encoded, waiting);
            models[waiting] = state.model();
            grids[waiting] = OrderGrid.of(state, ruleOrder);
            places[waiting++] = count++;
        } else {
            orders[count++] = rules.kind().order(rule, state);
        }
    }

    /** The units of each order that was asked for since the last call, in an array that is used again. */
    public double[] orders() {
        if (waiting > 0) {
            float[] logits = forward.orElseThrow().outputs(encoded, 0, (waiting + TILE - 1) / TILE * TILE);
            int stride = network.orElseThrow().policy().network().outputStride();
            for (int row = 0; row < waiting; row++) {
                orders[places[row]] = models[row].orderFor(OrderNetwork.need(grids[row], logits, row * stride));
            }
        }
        count = 0;
        waiting = 0;
        return orders;
    }
}
