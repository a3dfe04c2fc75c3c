package io.cmdp4j.core.internal;

import io.cmdp4j.core.Policy;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** A row of action probabilities for each listed state. Any other state takes the row of the nearest listed one. */
public final class TablePolicy implements SparsePolicy {
    private static final int MOST_REMEMBERED = 100_000;

    private final StateIndex states;
    private final int actionCount;
    private final int[] firstEntries;
    private final int[] actions;
    private final double[] chances;
    private final Map<List<Double>, Integer> nearestRows = new ConcurrentHashMap<>();

    /**
     * Takes over the arrays. State i has its actions and chances from {@code firstEntries[i]} up to the next state's.
     */
    public TablePolicy(StateIndex states, int actionCount, int[] firstEntries, int[] actions, double[] chances) {
        this.states = states;
        this.actionCount = actionCount;
        this.firstEntries = firstEntries;
        this.actions = actions;
        this.chances = chances;
    }

    /** The policy that takes one action in each state. */
    public static TablePolicy deterministic(StateIndex states, int actionCount, int[] actions) {
        int[] firstEntries = IntStream.rangeClosed(0, actions.length).toArray();
        return new TablePolicy(states, actionCount, firstEntries, actions, Vectors.of(actions.length, entry -> 1));
    }

    /** The table of what a policy does in some states. */
    public static TablePolicy of(StateIndex states, int actionCount, Policy policy) {
        List<ActionChances> rows = IntStream.range(0, states.size())
                .mapToObj(row -> ActionChances.of(policy, states.state(row)))
                .toList();
        int[] firstEntries = IntStream.concat(IntStream.of(0), rows.stream().mapToInt(ActionChances::size))
                .toArray();
        for (int state = 1; state < firstEntries.length; state++) {
            firstEntries[state] += firstEntries[state - 1];
        }
        return new TablePolicy(
                states,
                actionCount,
                firstEntries,
                rows.stream()
                        .flatMapToInt(row -> IntStream.range(0, row.size()).map(row::action))
                        .toArray(),
                rows.stream()
                        .flatMapToDouble(row -> IntStream.range(0, row.size()).mapToDouble(row::chance))
                        .toArray());
    }

    /** The listed states. */
    public StateIndex states() {
        return states;
    }

    @Override
    public int actionCount() {
        return actionCount;
    }

    /** Where each state's entries begin, and at last their number. The caller must not change the array. */
    public int[] firstEntries() {
        return firstEntries;
    }

    /** Each entry's action. The caller must not change the array. */
    public int[] actions() {
        return actions;
    }

    /** Each entry's probability. The caller must not change the array. */
    public double[] chances() {
        return chances;
    }

    @Override
    public ActionChances options(double[] state) {
        int row = row(state);
        return new ActionChances(
                Arrays.copyOfRange(actions, firstEntries[row], firstEntries[row + 1]),
                Arrays.copyOfRange(chances, firstEntries[row], firstEntries[row + 1]));
    }

    private int row(double[] state) {
        int row = states.find(state);
        if (row >= 0) {
            return row;
        }
        if (nearestRows.size() > MOST_REMEMBERED) {
            nearestRows.clear();
        }
        return nearestRows.computeIfAbsent(Arrays.stream(state).boxed().toList(), key -> states.nearest(state));
    }

    @Override
    public String toString() {
        return (actions.length > states.size() ? "randomised table of " : "table of ")
                + Words.count(states.size(), "state");
    }
}
