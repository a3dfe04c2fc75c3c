package io.cmdp4j.core.internal;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RuleFamily;
import java.util.List;

/**
 * A rule that only its environment can play: code beside a simulator in copies, or whatever made a log.
 *
 * @param index its place among the simulator's rules
 * @param name what the user calls it
 */
public record SimulatorRule(int index, String name) implements Policy, RuleFamily {
    @Override
    public double[] probabilities(double[] state) {
        throw new InvalidInputException(name + " belongs to its simulator or log, and cannot act elsewhere.");
    }

    @Override
    public Policy rule(List<Integer> parameters) {
        return this;
    }

    @Override
    public List<List<Integer>> starts() {
        return List.of(List.of());
    }

    @Override
    public String toString() {
        return name;
    }
}
