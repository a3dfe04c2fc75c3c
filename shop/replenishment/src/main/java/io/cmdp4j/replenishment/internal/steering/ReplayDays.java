package io.cmdp4j.replenishment.internal.steering;

import io.cmdp4j.envs.inventory.internal.DayBlocks;
import io.cmdp4j.forecast.internal.Forecasts;
import java.io.Serializable;
import java.util.List;

/** The days that a replay goes through, a step at a time. Steps below 0 let the stock settle, and are not counted. */
public interface ReplayDays extends Serializable {
    /** One series' demand and lead times in one draw. It is asked once for each day, in order. */
    interface Draws {
        /** The units that are wanted. */
        double demand(int day);

        /** The random bits that decide which orders arrive. */
        long luck(int day);
    }

    /** What is known each morning. */
    Forecasts forecasts();

    /** The first step, which is 0 or below. */
    int firstStep();

    /** How many steps are counted. */
    int count();

    /** A step's day. */
    int day(int step);

    /** Whether the prices move after a step. */
    boolean steers(int step);

    /**
     * Whether a series' day counts in the figures. One without any stock tells nothing, and is played on its forecast.
     */
    default boolean counts(int series, int day) {
        return true;
    }

    /** Whether it counts when the prices move. */
    default boolean steersBy(int series, int day) {
        return true;
    }

    /** How often the days are played, each time with other luck. */
    int draws();

    /** One series' luck in each of those. */
    List<Draws> drawsOf(int series, String name);

    /** The blocks that the counted days of all draws are summed in. */
    DayBlocks blocks();

    /** A counted step's place among the days of those blocks. */
    int place(int step, int draw);

    /** What a day of one draw weighs in its block. */
    double weight();

    /** The same days for some of the series. */
    ReplayDays only(int[] series);
}
