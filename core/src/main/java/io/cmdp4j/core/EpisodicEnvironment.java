package io.cmdp4j.core;

import java.util.List;
import java.util.random.RandomGenerator;

/**
 * An environment whose episodes can end. {@link Criterion#episodes} sums each measure over one. Under a discount
 * nothing more happens after the end, and every measure is 0. Under the long-run average the next episode begins at
 * once. Those two always begin in {@link #start}.
 */
public interface EpisodicEnvironment extends Environment {
    /** Whether the episode is over in this state. It is never stepped from, and need allow no action. */
    boolean isFinal(double[] state);

    /** The first states of an episode, if they can be listed, as the exact methods need. By default the start. */
    default List<Start> episodeStarts() {
        return List.of(new Start(1, start()));
    }

    /** Draws the first state of an episode. Override it in place of {@link #episodeStarts} if there are too many. */
    default double[] episodeStart(RandomGenerator random) {
        return episodeStarts().get(0).state();
    }

    /**
     * A state in which an episode may begin.
     *
     * @param chance its probability
     * @param state its numbers
     */
    @SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
    record Start(double chance, double[] state) {}
}
