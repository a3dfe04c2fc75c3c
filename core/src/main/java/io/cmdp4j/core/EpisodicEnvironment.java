package io.cmdp4j.core;

/**
 * An environment whose episodes can end. Under a discount nothing more happens after the end, and every measure is 0.
 * Under the long-run average the next episode begins at once, from the start state.
 */
public interface EpisodicEnvironment extends Environment {

    /** Whether the episode is over in this state. It is never stepped from, and need allow no action. */
    boolean isFinal(double[] state);
}
