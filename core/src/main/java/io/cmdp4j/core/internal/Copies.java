package io.cmdp4j.core.internal;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Copies of one simulator that are stepped together. A copy whose episode ends begins the next at once. */
public final class Copies implements AutoCloseable {
    /** In an order: a copy rests, plays a period, plays one and is then reset, or is only reset. */
    public static final int REST = 0;

    public static final int PLAY = 1;
    public static final int PLAY_LAST = 2;
    public static final int RESET = 3;

    /** In a reply: the episode goes on, has reached its end, or was cut off. */
    public static final int GOES_ON = 0;

    public static final int TERMINATED = 1;
    public static final int TRUNCATED = 2;

    /** What plays the copies, in this process or in others. */
    public interface Player extends AutoCloseable {
        /**
         * Carries out an order for each copy: its kind, the seed for any reset, and the action. Each reply gets how the
         * episode stands, the measures, the state that the period led to, and the state in which the next begins.
         */
        void exchange(double[][] orders, double[][] replies);

        /** Writes what a {@link SimulatorRule} does in each copy's state. */
        default void ask(int rule, double[][] actions) {
            throw new IllegalArgumentException("This simulator has no rules of its own.");
        }

        /** The measures that a period may lack, and that none has had. */
        default List<String> absentMeasures() {
            return List.of();
        }

        @Override
        void close();
    }

    /** Where each copy's next period begins. */
    public final double[][] states;

    private final CopiesEnvironment environment;
    private final Player player;
    private final double[][] orders;
    private final double[][] replies;
    private final int[] ages;
    private final int width;
    private final int measures;
    private long periods;
    private int samples;
    private long nanos;

    Copies(CopiesEnvironment environment, Player player, int count) {
        this.environment = environment;
        this.player = player;
        width = environment.ownStateNames().size();
        measures = environment.ownMeasureNames().size();
        states = new double[count][width];
        orders = new double[count][2 + environment.space().controls().size()];
        replies = new double[count][1 + measures + 2 * width];
        ages = new int[count];
    }

    /** Sets what a copy does in the next exchange. An episode is cut off at the time limit. */
    public void order(int copy, int kind, long seed, double[] action) {
        orders[copy][0] =
                kind == PLAY && ages[copy] + 1 == environment.criterion().timeLimit() ? PLAY_LAST : kind;
        // Not every library takes a longer seed.
        orders[copy][1] = (double) (seed >>> 33);
        System.arraycopy(action, 0, orders[copy], 2, action.length);
    }

    /** Carries the orders out. */
    public void exchange() {
        long start = System.nanoTime();
        player.exchange(orders, replies);
        nanos += System.nanoTime() - start;
        for (int copy = 0; copy < states.length; copy++) {
            if (orders[copy][0] != REST) {
                check(copy);
                periods += orders[copy][0] == RESET ? 0 : 1;
                ages[copy] = orders[copy][0] == RESET || ending(copy) != GOES_ON ? 0 : ages[copy] + 1;
                System.arraycopy(replies[copy], 1 + measures + width, states[copy], 0, width);
            }
        }
    }

    private void check(int copy) {
        double[] reply = replies[copy];
        for (int at = orders[copy][0] == RESET ? 1 + measures + width : 1; at < reply.length; at++) {
            if (!Double.isFinite(reply[at])) {
                boolean isMeasure = at <= measures;
                throw new InvalidInputException(
                        environment.name() + " gives " + reply[at] + " for "
                                + (isMeasure
                                        ? environment.ownMeasureNames().get(at - 1)
                                        : environment.ownStateNames().get((at - 1 - measures) % width))
                                + (at > measures + width
                                        ? " in a reset"
                                        : " in period " + (ages[copy] + 1) + " of an episode, after the action "
                                                + Arrays.toString(
                                                        Arrays.copyOfRange(orders[copy], 2, orders[copy].length)))
                                + ". Every number must be finite: correct the simulator, or end its episodes before they get there.");
            }
        }
    }

    /** Throws if no period has had a measure, unless it is known to exist. */
    public void checkMeasuresCame(Predicate<String> known) {
        List<String> absent =
                player.absentMeasures().stream().filter(known.negate()).toList();
        if (!absent.isEmpty()) {
            throw new InvalidInputException(environment.name() + ": none of " + Words.count(periods, "step") + " had "
                    + Words.list(absent, "or") + " in its info. Correct the name in problem.sparse_measures."
                    + " If it is only rare, let the environment give it as 0.");
        }
    }

    /** How a copy's episode stood after its period. */
    public int ending(int copy) {
        return (int) replies[copy][0];
    }

    /** One of the simulator's own measures of that period; the one after the last is the period itself. */
    public double measure(int copy, int measure) {
        return measure < measures ? replies[copy][1 + measure] : 1;
    }

    /** The state that the period led to, whether or not the episode ended there. */
    public double[] reached(int copy) {
        return Arrays.copyOfRange(replies[copy], 1 + measures, 1 + measures + width);
    }

    /** The periods that a copy's episode has had. */
    public int age(int copy) {
        return ages[copy];
    }

    /** The periods that all have played. */
    public long periods() {
        return periods;
    }

    /** The time that they have taken for those. */
    public Duration time() {
        return Duration.ofNanos(nanos);
    }

    /** How many samples have been taken. Each breaks off the episodes that were running. */
    public int samples() {
        return samples;
    }

    /** What plays a policy in all copies at once. */
    public BatchPolicy.Controller controller(Policy policy) {
        if (policy instanceof NamedRule named) {
            return controller(named.rule());
        }
        if (policy instanceof SimulatorRule rule) {
            return (any, streams, actions) -> player.ask(rule.index(), actions);
        }
        return BatchPolicy.controller(policy, states.length);
    }

    /**
     * The weighted sums of the measures along some numbered paths, and last each one's periods. A path's numbers do not
     * depend on which copy plays it.
     */
    private List<double[]> paths(Policy policy, Course course, long seed, String purpose, int from, int to) {
        int count = states.length;
        BatchPolicy.Controller controller = controller(policy);
        List<double[]> sums =
                Stream.generate(() -> new double[measures + 1]).limit(to - from).toList();
        RandomGenerator[] streams = new RandomGenerator[count];
        Arrays.fill(streams, RandomStream.of(seed, purpose, "", -1));
        RandomGenerator[] resets = streams.clone();
        double[][] actions = new double[count][orders[0].length - 2];
        // A few paths go to copies that lie far apart, and so to different processes.
        List<Integer> spread = IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingInt(copy -> Integer.reverse(copy) >>> 1))
                .toList();
        int[] playing = new int[count];
        Arrays.fill(playing, -1);
        for (int next = from, open = to - from; open > 0; ) {
            controller.act(states, streams, actions);
            for (int copy : spread) {
                if (playing[copy] < 0 && next < to) {
                    playing[copy] = next - from;
                    resets[copy] = RandomStream.of(seed, purpose, "resets", next);
                    streams[copy] = RandomStream.of(seed, purpose, "episode", next++);
                    order(copy, RESET, streams[copy].nextLong(), actions[copy]);
                } else {
                    order(copy, playing[copy] < 0 ? REST : PLAY, resets[copy].nextLong(), actions[copy]);
                }
            }
            exchange();
            for (int copy = 0; copy < count; copy++) {
                if (orders[copy][0] == PLAY || orders[copy][0] == PLAY_LAST) {
                    double[] own = sums.get(playing[copy]);
                    double weight = course.weight((int) own[measures]++);
                    for (int measure = 0; measure < measures; measure++) {
                        own[measure] += weight * measure(copy, measure);
                    }
                    if (course.isOver((int) own[measures], ending(copy))) {
                        open--;
                        playing[copy] = -1;
                    }
                }
            }
        }
        return sums;
    }

    /** So many replicates of equally many paths, which together have about so many periods or more. */
    synchronized Sample sample(Policy policy, long seed, String purpose, long wanted, int replicates) {
        samples++;
        Course course = Course.of(environment.criterion(), wanted / replicates);
        List<double[]> paths = new ArrayList<>(paths(policy, course, seed, purpose, 0, replicates));
        int each = (int) Math.max(
                1,
                Math.round(wanted
                        / paths.stream().mapToDouble(sums -> sums[measures]).sum()));
        paths.addAll(paths(policy, course, seed, purpose, replicates, each * replicates));
        double[][] means = new double[replicates][environment.measureNames().size()];
        IntStream.range(0, paths.size())
                .forEach(path -> Vectors.addScaled(means[path % replicates], 1, paths.get(path)));
        Arrays.stream(means).forEach(sums -> Arrays.setAll(sums, measure -> sums[measure] / each));
        return new Sample(means, environment.criterion().isEpisodic() ? paths : List.of());
    }

    @Override
    public void close() {
        player.close();
    }
}
