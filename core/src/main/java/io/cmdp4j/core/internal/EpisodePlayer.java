package io.cmdp4j.core.internal;

import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;

/** Plays whole episodes of an {@link EpisodeEnvironment} on paths side by side. */
public final class EpisodePlayer {
    private EpisodePlayer() {}

    /**
     * Each path begins episodes until it has played so many periods, and finishes its last one, so that long episodes
     * are not left out.
     *
     * @param sums takes each episode's measures, in an array that is used again, and its path
     */
    public static void play(
            EpisodeEnvironment environment,
            Policy policy,
            int count,
            long periods,
            RandomStream random,
            ObjIntConsumer<double[]> sums) {
        // Streams of their own, so that the draws of a period are the same under every policy.
        RandomStream starts = RandomStream.of(random.nextLong(), "starts", "", 0);
        RandomStream choices = RandomStream.of(random.nextLong(), "actions", "", 0);
        PathBatch paths = new PathBatch(environment, count);
        Policy.Actor actor = policy.actor(count);
        double[][] running = new double[count][environment.measureNames().size()];
        boolean[] done = new boolean[count];
        Arrays.stream(paths.states()).forEach(state -> environment.begin(starts, state));
        for (long period = 1, left = count; left > 0; period++) {
            actor.act(paths.states(), choices, paths.actions());
            paths.step(random);
            for (int path = 0; path < count; path++) {
                Vectors.addScaled(running[path], 1, paths.measures()[path]);
                if (environment.isOver(paths.states()[path])) {
                    if (!done[path]) {
                        sums.accept(running[path], path);
                        done[path] = period >= periods;
                        left -= done[path] ? 1 : 0;
                    }
                    // A path that is done plays on unseen, since a policy need not know a final state.
                    Arrays.fill(running[path], 0);
                    environment.begin(starts, paths.states()[path]);
                }
            }
        }
    }
}
