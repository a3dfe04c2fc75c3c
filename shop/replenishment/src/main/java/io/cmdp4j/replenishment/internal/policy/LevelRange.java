package io.cmdp4j.replenishment.internal.policy;

import java.io.Serializable;

/**
 * The levels of demand at which a series orders by the network. Beyond them its rules take over, since they scale with
 * the forecast by their very form and a network need not.
 *
 * @param lowest the lowest mean forecast of a week
 * @param highest the highest
 */
public record LevelRange(double lowest, double highest) implements Serializable {
    /** The range of a series that always orders by its rules. */
    public static final LevelRange NONE = new LevelRange(0, 0);

    /** That of a network which has beaten the rules on real days, whose inputs all count in the series' own unit. */
    public static final LevelRange ALL = new LevelRange(0, 1e30);

    /** Whether the network is for this level. */
    public boolean contains(double level) {
        return level > lowest && level < highest;
    }

    /** Whether it is for none. */
    public boolean isEmpty() {
        return highest <= lowest;
    }
}
