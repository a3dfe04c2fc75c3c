package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.BatchPolicy;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Copies;
import io.cmdp4j.core.internal.CopiesEnvironment;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.Engine;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.replay.Recipe;
import io.cmdp4j.trainers.internal.replay.ReplayLearning;
import io.cmdp4j.trainers.internal.replay.Transitions;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Keeps every period that the copies play, and learns from all of them after each one. */
final class ReplayImprover implements Improver {
    /** So many steps are played at random, or by the guide, before the policy learns. */
    private static final int FIRST_STEPS = 2048;
    /** The batches that the values learn from for each step. */
    private static final double BATCHES_A_STEP = 0.5;
    /** The deviation of continuous controls falls from the first toward the last, by e in so many steps. */
    private static final double FIRST_DEVIATION = 0.6;

    private static final double LAST_DEVIATION = 0.2;
    private static final double NARROWING_STEPS = 15_000;
    /** Up to this time limit a value is the plain sum over the rest of the episode. */
    private static final int LONGEST_PLAIN_SUM = 200;
    /** Beyond it, and for the long-run average, values look ahead by this discount. */
    private static final double FAR = 0.99;

    private static final int SUMMED_PERIODS = 3;
    private static final double FOLLOWING = 0.01;
    private static final double FOLLOWING_FOR_CHOICES = 0.05;
    private final CopiesEnvironment environment;
    private final Settings settings;
    private final Engine engine;
    private final Copies copies;
    private final Optional<Policy> guide;
    private final StateMoments moments;
    private final Transitions rows;
    private final ReplayLearning learning;
    private final boolean seesTheEnd;
    /** The row of each copy's state, and the collector in whose episodes those lie. */
    private final int[] open;

    private @Nullable Collector followed;
    private double steps;
    private double deviation = FIRST_DEVIATION;

    ReplayImprover(Lagrangian form, Settings settings, Engine engine, Copies copies, Optional<Policy> guide) {
        this.settings = settings;
        this.engine = engine;
        this.copies = copies;
        this.guide = guide;
        environment = Dynamics.copiesOf(form.problem()).orElseThrow();
        ActionSpace space = environment.space();
        int width = environment.stateNames().size();
        moments = new StateMoments(width);
        rows = new Transitions(
                width, space.controls().size(), environment.ownMeasureNames().size());
        open = new int[copies.states.length];
        Criterion criterion = environment.criterion();
        seesTheEnd = criterion.isEpisodic() && criterion.timeLimit() <= LONGEST_PLAIN_SUM;
        boolean onlyChoices = space.controls().stream().allMatch(Control::whole);
        Recipe recipe = new Recipe(
                seesTheEnd || criterion.discount() < 1 ? criterion.discount() : FAR,
                seesTheEnd ? criterion.timeLimit() / 2.0 : 0,
                onlyChoices || seesTheEnd ? 1 : SUMMED_PERIODS,
                onlyChoices ? FOLLOWING_FOR_CHOICES : FOLLOWING,
                Optional.empty());
        learning = new ReplayLearning(new ReplayLearning.Shape(form, space, width), rows, recipe, settings, engine);
    }

    /** Throws unless every control has both bounds, since Q takes an action as a share of its range. */
    static void check(CopiesEnvironment environment) {
        environment.space().controls().stream()
                .filter(control -> !ActionSpace.isBounded(control))
                .forEach(control -> {
                    throw new InvalidInputException("replay is true, but the control " + control.name() + " of "
                            + environment.name() + " lacks a bound. Give it both, or leave replay out.");
                });
    }

    @Override
    public boolean isGuided() {
        return guide.isPresent();
    }

    @Override
    public void begin() {
        Network network = learning.network();
        guide.map(own -> new Imitation(environment, copies, settings, engine).of(own, network.copy(), moments))
                .ifPresent(start -> network.moveToward(start.network(), 1));
        deviation = isGuided() ? LAST_DEVIATION : deviation;
    }

    @Override
    public void round(Collector collector, int index, int periods, double[] weights, double pace, double least) {
        if (!collector.equals(followed)) {
            followed = collector;
            Arrays.setAll(open, this::addState);
        }
        RandomStream random = RandomStream.of(settings.get(Training.SEED), "round", environment.name(), index);
        RandomGenerator[] streams = new RandomGenerator[open.length];
        Arrays.fill(streams, random);
        double widest = isGuided() ? LAST_DEVIATION : FIRST_DEVIATION;
        deviation = Math.max(
                least, pace * (LAST_DEVIATION + (widest - LAST_DEVIATION) * Math.exp(-steps / NARROWING_STEPS)));
        ControlPolicy policy = learning.policy(moments.encoder(), learning.network(), deviation);
        BatchPolicy.Controller controller = policy.controller(open.length);
        double[][] actions =
                new double[open.length][environment.space().controls().size()];
        for (int period = 0; period < periods; period++) {
            controller.act(copies.states, streams, actions);
            collector.play(actions, random);
            IntStream.range(0, open.length).forEach(copy -> store(copy, actions[copy], collector.sequel(copy)));
            long done = blocksDue();
            steps += open.length;
            // The first round sets the units of the states, and the values get a start on the policy.
            for (long block = done; block < blocksDue() && index > 0; block++) {
                learning.step(
                        policy,
                        this::anyPlayed,
                        weights,
                        steps < FIRST_STEPS * (isGuided() ? 2 : 1) ? 0 : pace,
                        random);
            }
        }
    }

    private long blocksDue() {
        return (long) (steps * BATCHES_A_STEP / ReplayLearning.BLOCK);
    }

    private int anyPlayed(RandomStream random) {
        int row = random.nextInt(rows.size());
        return rows.next(row) == Transitions.UNPLAYED ? anyPlayed(random) : row;
    }

    private int addState(int copy) {
        moments.add(copies.states[copy]);
        return rows.add(copies.states[copy], copies.age(copy));
    }

    private void store(int copy, double[] action, Collector.Sequel sequel) {
        int row = open[copy];
        rows.play(
                row,
                action,
                Vectors.of(environment.ownMeasureNames().size(), measure -> copies.measure(copy, measure)));
        open[copy] = addState(copy);
        // To values that do not see the period, a state at the time limit looks like any other.
        boolean over = sequel == Collector.Sequel.NOTHING && (seesTheEnd || copies.ending(copy) == Copies.TERMINATED);
        rows.link(
                row,
                over
                        ? Transitions.ENDED
                        : sequel == Collector.Sequel.GOES_ON
                                ? open[copy]
                                : rows.add(copies.reached(copy), rows.age(row) + 1));
    }

    @Override
    public ControlPolicy current() {
        return learning.policy(moments.encoder(), learning.network().copy(), deviation);
    }

    @Override
    public String description() {
        return engine.description();
    }

    @Override
    public void persist(CheckpointStore store) {
        moments.persist(store.within("states"));
        rows.persist(store.within("rows"));
        learning.persist(store);
        steps = store.keep("steps", steps);
        deviation = store.keep("deviation", deviation);
    }
}
