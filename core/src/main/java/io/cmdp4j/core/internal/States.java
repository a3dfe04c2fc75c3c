package io.cmdp4j.core.internal;

import io.cmdp4j.core.Environment;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** States in the user's words. */
public final class States {
    private States() {}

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
}
