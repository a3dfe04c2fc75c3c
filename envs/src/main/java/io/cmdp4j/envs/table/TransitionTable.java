package io.cmdp4j.envs.table;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Feature;
import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Trusted;
import io.cmdp4j.core.internal.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A finite decision process whose states and actions are any text. A state is its index among the states' names, which
 * are in the order of their first rows. The one draw picks among an action's rows.
 */
public final class TransitionTable implements FiniteEnvironment, Trusted {
    /** Lets three thirds be written 0.333 each. */
    private static final double SUM_TOLERANCE = 1.001e-3;

    /**
     * One transition.
     *
     * @param place where it is written, for error messages
     * @param state the state that it leaves
     * @param action the action taken there
     * @param nextState the state that it leads to
     * @param probability its chance, given the state and the action
     * @param measures the value of each measure on it
     */
    public record Row(
            String place, String state, String action, String nextState, double probability, List<Double> measures) {
        /** Copies the list. */
        public Row {
            measures = List.copyOf(measures);
        }
    }

    private final List<String> measureNames;
    private final Map<String, Integer> states = new LinkedHashMap<>();
    private final Map<String, Integer> actions = new LinkedHashMap<>();
    /** For each state, by action. */
    private final List<Map<Integer, Choice>> choices = new ArrayList<>();

    private final int start;

    /** The rows of one action in one state. */
    private final class Choice {
        final double[] chances;
        final int[] nextStates;
        final double[][] measures;

        Choice(List<Row> rows) {
            Row first = rows.get(0);
            double sum = rows.stream().mapToDouble(Row::probability).sum();
            if (Math.abs(sum - 1) > SUM_TOLERANCE) {
                throw new InvalidInputException(
                        first.place() + ": the probabilities of the action " + first.action() + " in the state "
                                + first.state() + " sum to " + Words.rounded(sum, 6) + ". Make them sum to 1.");
            }
            List<Row> possible =
                    rows.stream().filter(row -> row.probability() > 0).toList();
            chances = possible.stream()
                    .mapToDouble(row -> row.probability() / sum)
                    .toArray();
            nextStates = possible.stream().mapToInt(this::nextState).toArray();
            measures = possible.stream()
                    .map(row -> row.measures().stream()
                            .mapToDouble(Double::doubleValue)
                            .toArray())
                    .toArray(double[][]::new);
        }

        private int nextState(Row row) {
            Integer index = states.get(row.nextState());
            if (index == null) {
                throw new InvalidInputException(row.place() + ": the state " + row.nextState()
                        + " has no action. Give it a row; a final state can lead to itself with probability 1.");
            }
            return index;
        }
    }

    /** The process that starts in the state of the first row. */
    public TransitionTable(List<String> measureNames, List<Row> rows) {
        if (rows.isEmpty() || measureNames.isEmpty()) {
            throw new InvalidInputException(
                    "A table of transitions needs at least one row, and a column for at least one measure, such as cost.");
        }
        this.measureNames = List.copyOf(measureNames);
        List<Map<Integer, List<Row>>> grouped = new ArrayList<>();
        for (Row row : rows) {
            if (!(row.probability() >= 0) || row.measures().size() != measureNames.size()) {
                throw new InvalidInputException(row.place() + ": the state " + row.state() + " has the probability "
                        + Words.number(row.probability()) + " and the measures " + row.measures()
                        + ", but needs a probability from 0 to 1 and values for " + Words.list(measureNames, "and")
                        + ".");
            }
            if (states.putIfAbsent(row.state(), states.size()) == null) {
                grouped.add(new LinkedHashMap<>());
            }
            actions.putIfAbsent(row.action(), actions.size());
            grouped.get(Objects.requireNonNull(states.get(row.state())))
                    .computeIfAbsent(actions.get(row.action()), action -> new ArrayList<>())
                    .add(row);
        }
        for (Map<Integer, List<Row>> ofState : grouped) {
            Map<Integer, Choice> byAction = new HashMap<>();
            ofState.forEach((action, ofAction) -> byAction.put(action, new Choice(ofAction)));
            choices.add(byAction);
        }
        start = 0;
    }

    private TransitionTable(TransitionTable table, int start) {
        measureNames = table.measureNames;
        states.putAll(table.states);
        actions.putAll(table.actions);
        choices.addAll(table.choices);
        this.start = start;
    }

    /** The same process from another start. */
    public TransitionTable startingAt(String state) {
        Integer index = states.get(state);
        if (index == null) {
            throw new InvalidInputException("start names an " + Words.unknown("state", state, states.keySet()));
        }
        return new TransitionTable(this, index);
    }

    @Override
    public String name() {
        return "table";
    }

    @Override
    public List<String> stateNames() {
        return List.of("state");
    }

    @Override
    public Map<String, List<String>> valueNames() {
        return Map.of("state", List.copyOf(states.keySet()));
    }

    @Override
    public List<String> actionNames() {
        return List.copyOf(actions.keySet());
    }

    @Override
    public List<String> measureNames() {
        return measureNames;
    }

    @Override
    public int drawCount() {
        return 1;
    }

    @Override
    public double[] start() {
        return new double[] {start};
    }

    @Override
    public ActionMask mask() {
        boolean complete = choices.stream().allMatch(ofState -> ofState.size() == actions.size());
        return complete
                ? ActionMask.ALL
                : (state, action) -> choices.get((int) state[0]).containsKey(action);
    }

    @Override
    public List<Feature> features() {
        return IntStream.range(0, states.size())
                .mapToObj(state -> Feature.indicator(0, state))
                .toList();
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        Choice choice = choice(state, action);
        int row = 0;
        for (double rest = draws[0] - choice.chances[0];
                rest >= 0 && row < choice.chances.length - 1;
                rest -= choice.chances[row]) {
            row++;
        }
        next[0] = choice.nextStates[row];
        System.arraycopy(choice.measures[row], 0, measures, 0, measures.length);
    }

    @Override
    public void outcomes(double[] state, int action, Outcomes outcomes) {
        Choice choice = choice(state, action);
        for (int row = 0; row < choice.chances.length; row++) {
            outcomes.add(choice.chances[row], new double[] {choice.nextStates[row]}, choice.measures[row]);
        }
    }

    private Choice choice(double[] state, int action) {
        return Objects.requireNonNull(choices.get((int) state[0]).get(action), "The state does not allow the action.");
    }
}
