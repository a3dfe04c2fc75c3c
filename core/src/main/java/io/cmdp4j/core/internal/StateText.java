package io.cmdp4j.core.internal;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** States in the user's words. */
public final class StateText {
    private StateText() {}

    /** "(stock 3, weekday Monday)", or the bare value where a state is one number. */
    public static String describe(Environment environment, double[] state) {
        List<String> names = environment.stateNames();
        List<String> values = texts(names, environment.valueNames(), state);
        return values.size() == 1
                ? values.get(0)
                : IntStream.range(0, values.size())
                        .mapToObj(i -> names.get(i) + " " + values.get(i))
                        .collect(Collectors.joining(", ", "(", ")"));
    }

    /** Each number of a state as text: its value's name where it has one. */
    public static List<String> texts(List<String> names, Map<String, List<String>> valueNames, double[] state) {
        return IntStream.range(0, Math.min(names.size(), state.length))
                .mapToObj(i -> {
                    List<String> known = valueNames.getOrDefault(names.get(i), List.of());
                    return state[i] >= 0 && state[i] < known.size()
                            ? known.get((int) state[i])
                            : Words.number(state[i]);
                })
                .toList();
    }

    /** The error for an environment's fault, worded to follow its name, in a state and under an action. */
    public static InvalidInputException fault(Environment environment, double[] state, int action, String what) {
        return new InvalidInputException("In the state " + describe(environment, state) + ", under the action "
                + environment.actionNames().get(action) + ", " + environment.name() + " " + what + ".");
    }

    /** The error for a state that allows no action. */
    public static InvalidInputException noAction(Environment environment, double[] state) {
        return new InvalidInputException("In the state " + describe(environment, state) + ", " + environment.name()
                + " allows no action. Allow at least one, or make it an EpisodicEnvironment that ends there.");
    }

    static InvalidInputException notAllowed(Environment environment, double[] state, int action) {
        return environment.mask().allowed(state, environment.actionNames().size()).length == 0
                ? noAction(environment, state)
                : fault(environment, state, action, "does not allow that action, yet a policy took it");
    }

    static InvalidInputException thrown(Environment environment, double[] state, int action, RuntimeException cause) {
        String where = Arrays.stream(cause.getStackTrace())
                .filter(frame -> frame.getModuleName() == null)
                .findFirst()
                .map(frame -> " at " + frame)
                .orElse("");
        InvalidInputException fault = fault(environment, state, action, "throws " + cause + where);
        fault.initCause(cause);
        return fault;
    }

    static void checkOutcome(Environment environment, double[] state, int action, double[] next, double[] measures) {
        if (!Double.isFinite(Vectors.dot(next, next) + Vectors.dot(measures, measures))) {
            throw fault(
                    environment,
                    state,
                    action,
                    "gives the next state " + Arrays.toString(next) + " and the measures " + environment.measureNames()
                            + " = " + Arrays.toString(measures) + ". Write every number, and keep each finite");
        }
    }

    /** Throws unless the probabilities of the listed outcomes, NaN if one is negative, sum to 1. */
    public static void checkSum(Environment environment, double[] state, int action, double sum) {
        if (!(Math.abs(sum - 1) <= 1e-6)) {
            throw fault(
                    environment,
                    state,
                    action,
                    "lists outcomes whose probabilities sum to " + Words.rounded(sum, 8)
                            + ". They must be 0 or more and sum to 1");
        }
    }
}
