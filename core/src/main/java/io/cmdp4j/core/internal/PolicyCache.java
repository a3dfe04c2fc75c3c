package io.cmdp4j.core.internal;

import io.cmdp4j.core.Policy;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Remembers a costly policy's answers, while there is memory to spare. Threads share it, a batch at a time. */
public final class PolicyCache {
    private static final int MOST_STATES = 400_000;

    private SoftReference<Known> known = new SoftReference<>(null);

    private record Known(StateIndex states, List<ActionChances> options) {}

    /** An actor that asks {@code decide}, which is its own, only about states that are new. */
    public Policy.Actor actor(int maxStates, Function<double[], ActionChances> decide) {
        @Nullable ActionChances[] found = new ActionChances[maxStates];
        return (states, random, actions) -> {
            recall(states, found);
            for (int row = 0; row < states.length; row++) {
                ActionChances options = found[row];
                if (options == null) {
                    options = decide.apply(states[row]);
                    remember(states[row], options);
                }
                actions[row] = options.draw(random.nextDouble());
            }
        };
    }

    private synchronized void recall(double[][] states, @Nullable ActionChances[] found) {
        Known now = known.get();
        for (int row = 0; row < states.length; row++) {
            int index = now == null ? -1 : now.states().find(states[row]);
            found[row] = now == null || index < 0 ? null : now.options().get(index);
        }
    }

    private synchronized void remember(double[] state, ActionChances options) {
        Known now = known.get();
        if (now == null) {
            now = new Known(new StateIndex(state.length), new ArrayList<>());
            known = new SoftReference<>(now);
        }
        if (now.options().size() < MOST_STATES
                && now.states().add(state) == now.options().size()) {
            now.options().add(options);
        }
    }
}
