package io.cmdp4j.trainers;

import io.cmdp4j.core.Environment;
import java.util.List;

/**
 * After a calm first day, half the days are busy. The post costs 1 and is late with chance 0.2, or 0.8 on a busy day.
 * Express costs 3 and is late with chance 0.1. So lateness is cut most cheaply by express on a share of the busy days.
 */
record Courier(String name, double costUnit) implements Environment {
    /** The cost of one late parcel less, while some busy days still use the post. */
    static final double PRICE = 2 / 0.7;

    /** The least cost at a limit on lateness, where so large a share of the days is busy. */
    static double optimum(double busyShare, double limit) {
        return 1 + PRICE * (0.2 + 0.6 * busyShare - limit);
    }

    @Override
    public List<String> stateNames() {
        return List.of("busy");
    }

    @Override
    public List<String> actionNames() {
        return List.of("post", "express");
    }

    @Override
    public List<String> measureNames() {
        return List.of("cost", "late", "profit", "on_time");
    }

    @Override
    public int drawCount() {
        return 2;
    }

    @Override
    public double[] start() {
        return new double[1];
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        measures[0] = costUnit * (1 + 2 * action);
        measures[1] = draws[0] < (action == 1 ? 0.1 : 0.2 + 0.6 * state[0]) ? 1 : 0;
        measures[2] = 5 * costUnit - measures[0];
        measures[3] = 1 - measures[1];
        next[0] = draws[1] < 0.5 ? 1 : 0;
    }
}
