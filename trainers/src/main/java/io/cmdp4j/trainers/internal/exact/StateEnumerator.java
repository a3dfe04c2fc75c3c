package io.cmdp4j.trainers.internal.exact;

import io.cmdp4j.core.EpisodicEnvironment;
import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.internal.EpisodeEnvironment;
import io.cmdp4j.core.internal.StateIndex;
import io.cmdp4j.core.internal.StateText;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Walks through the states that are reachable from an environment's start, and notes what each action leads to. */
final class StateEnumerator implements FiniteEnvironment.Outcomes {
    private static final int MOST_STATES = 3_000_000;

    private final FiniteEnvironment environment;
    private final long budget;

    final StateIndex states;
    final IntStream.Builder firstPairs = IntStream.builder().add(0);
    final IntStream.Builder actions = IntStream.builder();
    final IntStream.Builder firstOutcomes = IntStream.builder().add(0);
    final DoubleStream.Builder measures = DoubleStream.builder();
    int[] targets = new int[64];
    double[] chances = new double[64];

    /** The chances of the first states, which have the first indices. */
    double[] startChances = {1};

    private final Predicate<double[]> isOver;
    private final double[] expected;
    /** By state: its latest place among the targets, by which a repeat within one action is merged. */
    private int[] lastPlaces = new int[64];

    private int firstOfPair;
    private int outcomes;
    private double sum;
    private long spent;

    /** Explores with the allowed actions, within a budget that counts each outcome and each number stored for it. */
    StateEnumerator(FiniteEnvironment environment, Function<double[], int[]> allowed, long budget) {
        this.environment = environment;
        this.budget = budget;
        states = new StateIndex(environment.stateNames().size());
        expected = new double[environment.measureNames().size()];
        isOver = environment instanceof EpisodeEnvironment episodes ? episodes::isOver : state -> false;
        if (environment instanceof EpisodeEnvironment episodes) {
            addStarts(episodes);
        } else {
            states.add(environment.start());
        }
        int pairs = 0;
        for (int index = 0; index < states.size(); index++) {
            double[] state = states.state(index);
            int[] open = allowed.apply(state);
            for (int action : open) {
                list(state, action);
            }
            pairs += open.length;
            firstPairs.add(pairs);
            spent += 2L * state.length + (long) open.length * expected.length;
        }
    }

    private void addStarts(EpisodeEnvironment episodes) {
        List<EpisodicEnvironment.Start> starts = episodes.listedStarts()
                .orElseThrow(() -> new OutOfReachException(
                        episodes.name() + " draws its first states, and does not list them in episodeStarts"));
        starts.forEach(start -> states.add(start.state()));
        startChances = new double[states.size()];
        starts.forEach(start -> startChances[states.find(start.state())] += start.chance());
        lastPlaces = new int[Math.max(lastPlaces.length, 2 * states.size())];
    }

    private void list(double[] state, int action) {
        firstOfPair = outcomes;
        sum = 0;
        Arrays.fill(expected, 0);
        environment.outcomes(state, action, this);
        StateText.checkSum(environment, state, action, sum);
        for (int outcome = firstOfPair; outcome < outcomes; outcome++) {
            chances[outcome] /= sum;
        }
        for (double measure : expected) {
            measures.add(measure / sum);
        }
        actions.add(action);
        firstOutcomes.add(outcomes);
    }

    @Override
    public void add(double probability, double[] next, double[] outcomeMeasures) {
        if (++spent > budget || states.size() > MOST_STATES) {
            throw new OutOfReachException(environment.name() + " is too large, with more than "
                    + Words.count(states.size() - 1L, "state") + " and " + Words.count(outcomes, "transition"));
        }
        if (probability == 0) {
            return;
        }
        sum += probability > 0 ? probability : Double.NaN;
        Vectors.addScaled(expected, probability, outcomeMeasures);
        if (isOver.test(next)) {
            return;
        }
        int target = states.add(next);
        if (target == lastPlaces.length) {
            lastPlaces = Arrays.copyOf(lastPlaces, 2 * target);
        }
        int place = lastPlaces[target];
        if (place >= firstOfPair && place < outcomes && targets[place] == target) {
            chances[place] += probability;
            return;
        }
        if (outcomes == targets.length) {
            targets = Arrays.copyOf(targets, outcomes + outcomes / 2);
            chances = Arrays.copyOf(chances, targets.length);
        }
        lastPlaces[target] = outcomes;
        targets[outcomes] = target;
        chances[outcomes++] = probability;
    }
}
