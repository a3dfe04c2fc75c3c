package io.cmdp4j.core.internal;

import io.cmdp4j.core.Policy;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Remembers a costly policy's answers, for as long as there is memory to spare. Threads share it, a batch at a time. */
public final class Memo {
    private static final int MOST_STATES = 400_000;

    private SoftReference<Known> known = new SoftReference<>(null);

    private record Known(StateIndex states, List<Options> options) {}

    /** An actor that asks {@code decide}, which is its own, only about states that are new. */
    public Policy.Actor actor(int maxStates, Function<double[], Options> decide) {
        @Nullable Options[] found = new Options[maxStates];
        return (states, random, actions) -> {
            recall(states, found);
            for (int row = 0; row < states.length; row++) {
                Options options = found[row];
                if (options == null) {
                    options = decide.apply(states[row]);
                    remember(states[row], options);
                }
                actions[row] = options.draw(random.nextDouble());
            }
        };
    }

    private synchronized void recall(double[][] states, @Nullable Options[] found) {
        Known now = known.get();
        for (int row = 0; row < states.length; row++) {
            int index = now == null ? -1 : now.states().find(states[row]);
            found[row] = now == null || index < 0 ? null : now.options().get(index);
        }
    }

    private synchronized void remember(double[] state, Options options) {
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
