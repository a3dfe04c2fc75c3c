package io.cmdp4j.core.internal;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Ceiling;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.EpisodicEnvironment;
import io.cmdp4j.core.Feature;
import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.RandomStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * An environment under {@link Criterion#episodes}. Its state has one more number at the end, the periods played so far,
 * and it has one more measure, which is 1 in each period. A state in which the episode is over leads to itself, and all
 * its measures are 0.
 */
public class EpisodeEnvironment implements Environment {
    /** The name of the state's last number. */
    public static final String PERIOD = "episode_period";

    /** The name of the last measure. */
    public static final String LENGTH = "episode_length";

    private final Environment inner;
    private final Predicate<double[]> isFinal;
    private final int timeLimit;
    private final int width;
    private final int measureCount;
    private final List<EpisodicEnvironment.Start> starts;
    private final double[] reachedChances;

    private EpisodeEnvironment(Environment inner, int timeLimit) {
        this.inner = inner;
        this.timeLimit = timeLimit;
        width = inner.stateNames().size();
        measureCount = inner.measureNames().size();
        checkNames(inner.name(), inner.stateNames(), inner.measureNames());
        isFinal = episodic().<Predicate<double[]>>map(own -> own::isFinal).orElse(state -> false);
        starts = episodic()
                .map(EpisodicEnvironment::episodeStarts)
                .orElseGet(() -> List.of(new EpisodicEnvironment.Start(1, inner.start())));
        reachedChances =
                starts.stream().mapToDouble(EpisodicEnvironment.Start::chance).toArray();
        Vectors.accumulate(reachedChances);
        if (starts.isEmpty()
                || !(Math.abs(reachedChances[starts.size() - 1] - 1) < 1e-6)
                || starts.stream().anyMatch(start -> start.chance() < 0)) {
            throw new InvalidInputException(
                    "The chances of the episodeStarts of " + name() + " must be 0 or more and sum to 1.");
        }
    }

    static EpisodeEnvironment of(Environment inner, int timeLimit) {
        return inner instanceof FiniteEnvironment finite
                ? new Finite(finite, timeLimit)
                : new EpisodeEnvironment(inner, timeLimit);
    }

    /** Throws if a name is one that the criterion of episodes adds. */
    public static void checkNames(String name, List<String> stateNames, List<String> measureNames) {
        if (stateNames.contains(PERIOD) || measureNames.contains(LENGTH)) {
            throw new InvalidInputException(name + " uses the name " + PERIOD + " or " + LENGTH
                    + ", which the criterion of episodes adds itself. Rename yours.");
        }
    }

    /** Some names, and one more. */
    public static List<String> with(List<String> names, String last) {
        return Stream.concat(names.stream(), Stream.of(last)).toList();
    }

    /** The numbers that a policy needs: without the period, unless it is a table that has one. */
    public static List<String> stateNames(Environment environment, Mixture mixture) {
        List<String> names = environment.stateNames();
        boolean timed = Blend.leaves(mixture)
                .anyMatch(policy ->
                        policy instanceof TablePolicy table && table.states().width() == names.size());
        return timed ? names : withoutPeriod(names);
    }

    /** The names of the environment's own numbers. */
    public static List<String> withoutPeriod(List<String> names) {
        return names.contains(PERIOD) ? names.subList(0, names.size() - 1) : names;
    }

    /** A mask of the environment's own numbers, for states with or without the period. */
    static ActionMask trimmed(ActionMask own, int width) {
        return own.equals(ActionMask.ALL) || own instanceof Ceiling
                ? own
                : (state, action) -> own.allows(Arrays.copyOf(state, width), action);
    }

    /** The environment without the period. */
    public Environment inner() {
        return inner;
    }

    /** The most periods of an episode. */
    public int timeLimit() {
        return timeLimit;
    }

    /** Whether the episode is over in a state. */
    public boolean isOver(double[] state) {
        return state[width] >= timeLimit || isFinal(state);
    }

    /** Whether it is over, and not merely cut off by the time limit. */
    public boolean isFinal(double[] state) {
        return isFinal.test(Arrays.copyOf(state, width));
    }

    /** Writes the first state of a new episode. */
    public void begin(RandomStream random, double[] state) {
        double[] first;
        if (starts.size() > 1) {
            int found = Arrays.binarySearch(reachedChances, random.nextDouble());
            first = starts.get(Math.min(starts.size() - 1, found >= 0 ? found + 1 : -found - 1))
                    .state();
        } else {
            first = episodic()
                    .map(own -> own.episodeStart(random))
                    .orElse(starts.get(0).state());
        }
        System.arraycopy(checked(first), 0, state, 0, width + 1);
    }

    /** The first states with their chances; nothing if they are drawn and not listed. */
    public Optional<List<EpisodicEnvironment.Start>> listedStarts() {
        List<EpisodicEnvironment.Start> listed = starts.stream()
                .filter(start -> start.chance() > 0)
                .map(start -> new EpisodicEnvironment.Start(start.chance(), checked(start.state())))
                .toList();
        RandomStream random = RandomStream.of(0, "starts", "", 0);
        double[] drawn = start();
        for (int draw = 0; draw < 1000 && starts.size() == 1; draw++) {
            begin(random, drawn);
            if (!Arrays.equals(drawn, listed.get(0).state())) {
                return Optional.empty();
            }
        }
        return Optional.of(listed);
    }

    private double[] checked(double[] first) {
        if (first.length != width || !Double.isFinite(Vectors.dot(first, first)) || isFinal.test(first)) {
            throw new InvalidInputException(name() + " begins an episode in " + Arrays.toString(first)
                    + ", but that must be a finite number for each of " + inner.stateNames() + ", and not final.");
        }
        return Arrays.copyOf(first, width + 1);
    }

    private Optional<EpisodicEnvironment> episodic() {
        return CheckedEnvironment.unwrapped(inner) instanceof EpisodicEnvironment own
                ? Optional.of(own)
                : Optional.empty();
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        double[] own = Arrays.copyOf(state, width);
        if (state[width] >= timeLimit || isFinal.test(own)) {
            System.arraycopy(state, 0, next, 0, state.length);
            Arrays.fill(measures, 0);
            return;
        }
        double[] ownNext = new double[width];
        double[] ownMeasures = new double[measureCount];
        inner.step(own, action, draws, ownNext, ownMeasures);
        System.arraycopy(ownNext, 0, next, 0, width);
        System.arraycopy(ownMeasures, 0, measures, 0, measureCount);
        next[width] = state[width] + 1;
        measures[measureCount] = 1;
    }

    @Override
    public String name() {
        return inner.name();
    }

    @Override
    public List<String> stateNames() {
        return with(inner.stateNames(), PERIOD);
    }

    @Override
    public List<String> actionNames() {
        return inner.actionNames();
    }

    @Override
    public List<String> measureNames() {
        return with(inner.measureNames(), LENGTH);
    }

    @Override
    public int drawCount() {
        return inner.drawCount();
    }

    @Override
    public double[] start() {
        return Arrays.copyOf(inner.start(), width + 1);
    }

    @Override
    public ActionMask mask() {
        return trimmed(inner.mask(), width);
    }

    @Override
    public List<Feature> features() {
        return inner.features();
    }

    @Override
    public List<Double> traits() {
        return inner.traits();
    }

    @Override
    public OptionalDouble weightInAverage(String measure) {
        return measure.equals(LENGTH) ? OptionalDouble.of(1) : inner.weightInAverage(measure);
    }

    @Override
    public Map<String, List<String>> valueNames() {
        return inner.valueNames();
    }

    @Override
    public void checkState(double[] state) {
        inner.checkState(Arrays.copyOf(state, width));
    }

    private static final class Finite extends EpisodeEnvironment implements FiniteEnvironment {
        private final FiniteEnvironment finite;

        Finite(FiniteEnvironment finite, int timeLimit) {
            super(finite, timeLimit);
            this.finite = finite;
        }

        @Override
        public void outcomes(double[] state, int action, Outcomes outcomes) {
            if (isOver(state)) {
                outcomes.add(1, state, new double[super.measureCount + 1]);
                return;
            }
            double[] period = {state[super.width] + 1};
            double[] one = {1};
            finite.outcomes(
                    Arrays.copyOf(state, super.width),
                    action,
                    (chance, next, measures) ->
                            outcomes.add(chance, Vectors.joined(next, period), Vectors.joined(measures, one)));
        }
    }
}
