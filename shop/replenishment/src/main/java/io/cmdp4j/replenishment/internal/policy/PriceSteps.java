package io.cmdp4j.replenishment.internal.policy;

import java.io.Serializable;

/**
 * How a policy's prices follow the service. Every swing of a price costs, so larger steps keep a limit more closely and
 * more dearly.
 *
 * @param gain the step for using a day's allowance too much. The price takes about 1 / this days to follow a change
 * @param repayment the share of what is owed that passes into the settled price each day
 * @param margin the aim lies inside the limit by this share of a step's unit
 */
public record PriceSteps(double gain, double repayment, double margin) implements Serializable {
    /** Those of a stored policy that states none. */
    public static final PriceSteps FIRST = new PriceSteps(0.03, 0.008, 0.02);
    /** Those of a new one. */
    public static final PriceSteps USUAL = new PriceSteps(0.025, 0.006, 0.03);
}
