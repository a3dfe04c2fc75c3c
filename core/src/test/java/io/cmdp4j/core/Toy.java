package io.cmdp4j.core;

import java.util.List;
import java.util.OptionalDouble;

/** An environment with one number of state, one draw, two actions and the measures cost and rate. */
record Toy(String name, double first, OptionalDouble rateWeight, Rule rule) implements Environment {
    interface Rule {
        /** Writes the measures and returns the next state. */
        double step(double state, int action, double draw, double[] measures);
    }

    static Toy of(double first, Rule rule) {
        return new Toy("toy", first, OptionalDouble.empty(), rule);
    }

    static Toy constant(String name, double cost, double rate, double rateWeight) {
        return new Toy(name, 0, OptionalDouble.of(rateWeight), (state, action, draw, measures) -> {
            measures[0] = cost;
            measures[1] = rate;
            return 0;
        });
    }

    static Policy always(int action) {
        return new Policy() {
            @Override
            public double[] probabilities(double[] state) {
                return new double[] {1 - action, action};
            }

            @Override
            public int act(double[] state, double draw) {
                return action;
            }
        };
    }

    @Override
    public List<String> stateNames() {
        return List.of("level");
    }

    @Override
    public List<String> actionNames() {
        return List.of("first", "second");
    }

    @Override
    public List<String> measureNames() {
        return List.of("cost", "rate");
    }

    @Override
    public int drawCount() {
        return 1;
    }

    @Override
    public double[] start() {
        return new double[] {first};
    }

    @Override
    public OptionalDouble weightInAverage(String measure) {
        return measure.equals("rate") ? rateWeight : OptionalDouble.empty();
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        next[0] = rule.step(state[0], action, draws[0], measures);
    }
}
