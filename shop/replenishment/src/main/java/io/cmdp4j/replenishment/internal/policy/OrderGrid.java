package io.cmdp4j.replenishment.internal.policy;

import io.cmdp4j.replenishment.internal.stock.OrderState;
import io.cmdp4j.replenishment.internal.stock.Outlook;
import io.cmdp4j.replenishment.internal.stock.StockModel;

/**
 * The network's actions in a state. Action 0 orders nothing. The others lie on both sides of what the rule would order:
 * in fine steps near it, and in ever wider ones further out.
 *
 * @param centre the rule's need
 * @param step the distance between the actions near it
 * @param reach how much further the outermost lie than those steps would take them
 * @param resolution the product's, half of which is too little to order
 */
public record OrderGrid(double centre, double step, double reach, double resolution) {
    private static final int SIDE = 12;

    /** How many actions there are. */
    public static final int ACTIONS = 2 * SIDE + 2;

    /** The action that orders the rule's need. */
    public static final int CENTRE = SIDE + 1;

    /** A fine step, in standard deviations of the error on the day of arrival. */
    public static final double STEP = 0.2;

    /** With the recent sales, where the forecast may be far off: the reach in units, and a further step. */
    public static final double WIDE_REACH = 4;

    public static final double UNIT_STEP = 0.02;

    /** The grid in a state. */
    public static OrderGrid of(NetworkInputs inputs, OrderState state, RuleOrder ruleOrder) {
        Outlook outlook = state.outlook();
        StockModel model = state.model();
        if (!outlook.canOrder()) {
            return new OrderGrid(0, 0, 0, model.resolution());
        }
        double unit = inputs.unit(model, outlook);
        boolean wide = inputs.seeSales();
        return new OrderGrid(
                ruleOrder.need(),
                STEP * outlook.spreadAtArrival() + (wide ? UNIT_STEP * unit : 0),
                ruleOrder.days() * unit * (wide ? WIDE_REACH : 1),
                model.resolution());
    }

    /** The units that an action asks for. */
    public double need(int action) {
        return centre + step * steps(action) + reach * shareOfReach(action);
    }

    /** The fine steps from the centre to an action. */
    public static double steps(int action) {
        return action - CENTRE;
    }

    /** From −1 for the lowest order to 1 for the highest. */
    public static double shareOfReach(int action) {
        double share = steps(action) / SIDE;
        return share * share * share;
    }

    /** Whether an action is more than another way to order nothing. */
    public boolean allows(int action) {
        return action == 0 || need(action) > resolution / 2;
    }
}
