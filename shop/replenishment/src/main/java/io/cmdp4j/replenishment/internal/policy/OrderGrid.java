package io.cmdp4j.replenishment.internal.policy;

import io.cmdp4j.replenishment.internal.stock.OrderState;
import io.cmdp4j.replenishment.internal.stock.Outlook;

/**
 * The network's actions in a state. Action 0 orders nothing. The others lie on both sides of what the rule would order:
 * in fine steps near it, and in ever wider ones further out.
 *
 * @param centre the rule's need
 * @param step the distance between the actions near it
 * @param reach how much further the outermost lie than those steps would take them
 */
public record OrderGrid(double centre, double step, double reach) {
    private static final int SIDE = 12;

    /** How many actions there are. */
    public static final int ACTIONS = 2 * SIDE + 2;

    /** The action that orders the rule's need. */
    public static final int CENTRE = SIDE + 1;

    /** A fine step, in standard deviations of the error on the day of arrival. */
    public static final double STEP = 0.2;

    /** The grid in a state. */
    public static OrderGrid of(OrderState state, RuleOrder ruleOrder) {
        Outlook outlook = state.outlook();
        return !outlook.canOrder()
                ? new OrderGrid(0, 0, 0)
                : new OrderGrid(
                        ruleOrder.need(),
                        STEP * outlook.spreadAtArrival(),
                        ruleOrder.days() * NetworkInputs.unit(outlook));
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
        return action == 0 || need(action) > 0.5;
    }
}
