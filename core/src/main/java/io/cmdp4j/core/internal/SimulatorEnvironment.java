package io.cmdp4j.core.internal;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Feature;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Simulator;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A {@link Simulator} in an environment's place. It can only be followed, by one thread at a time. */
public final class SimulatorEnvironment implements Dynamics.Live {
    private final Simulator simulator;
    private final ActionMask mask;
    private final int width;
    private final int measureCount;

    /**
     * Under episodes, the most periods of one; else 0. States and measures then end as an {@link EpisodeEnvironment}'s.
     */
    private final int timeLimit;

    private double @Nullable [] current;

    /**
     * One period as it was played.
     *
     * @param state where it began
     * @param action what was done
     * @param transition what that led to
     * @param following where the next period begins: after a reset, a first state
     * @param restarted whether there was a reset
     */
    @SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
    public record Period(
            double[] state, int action, Simulator.Transition transition, double[] following, boolean restarted) {
        /** Whether the simulator itself ended the episode. */
        public boolean ended() {
            return transition.terminated() || transition.truncated();
        }
    }

    /** Takes over the simulator. */
    public SimulatorEnvironment(Simulator simulator) {
        this(simulator, 0);
    }

    private SimulatorEnvironment(Simulator simulator, int timeLimit) {
        this.simulator = simulator;
        this.timeLimit = timeLimit;
        width = simulator.stateNames().size();
        measureCount = simulator.measureNames().size();
        mask = timeLimit > 0 ? EpisodeEnvironment.trimmed(simulator.mask(), width) : simulator.mask();
        if (timeLimit > 0) {
            EpisodeEnvironment.checkNames(name(), simulator.stateNames(), simulator.measureNames());
        }
    }

    @Override
    public Environment under(Criterion criterion) {
        return criterion.timeLimit() == timeLimit ? this : new SimulatorEnvironment(simulator, criterion.timeLimit());
    }

    @Override
    public Sample sample(Simulation simulation, Policy policy) {
        return simulation.follow(this, policy);
    }

    /** Plays whole episodes from a reset until there have been so many periods, and hands over each one's sums. */
    public synchronized void playEpisodes(Policy policy, long periods, RandomStream random, Consumer<double[]> sums) {
        Policy.Actor actor = policy.actor(1);
        int[] action = new int[1];
        for (long played = 0; played < periods; ) {
            double[] running = new double[measureCount + 1];
            double[] state = reset(random);
            for (boolean over = false; !over; played++) {
                actor.act(new double[][] {state}, random, action);
                Simulator.Transition transition = play(state, action[0]);
                Vectors.addScaled(running, 1, transition.measures());
                state = transition.state();
                over = transition.terminated() || transition.truncated();
            }
            sums.accept(running);
        }
        current = null;
    }

    /** Goes on from where the simulator is. It is reset when an episode ends, and otherwise by chance. */
    public synchronized void follow(
            Policy policy, int periods, double restartChance, RandomStream random, Consumer<Period> visitor) {
        Policy.Actor actor = policy.actor(1);
        int[] action = new int[1];
        double[] state = current != null ? current : reset(random);
        for (int period = 0; period < periods; period++) {
            actor.act(new double[][] {state}, random, action);
            Simulator.Transition transition = play(state, action[0]);
            boolean restarted =
                    transition.terminated() || transition.truncated() || random.nextDouble() < restartChance;
            double[] following = restarted ? reset(random) : transition.state();
            visitor.accept(new Period(state, action[0], transition, following, restarted));
            state = following;
        }
        current = state;
    }

    /** One estimate of each measure, from a reset and about so many periods. */
    synchronized double[] replicate(Policy policy, Criterion criterion, int periods, RandomStream random) {
        double[] sums = new double[measureNames().size()];
        if (criterion.isEpisodic()) {
            int[] episodes = {0};
            playEpisodes(policy, periods, random, episode -> {
                Vectors.addScaled(sums, 1, episode);
                episodes[0]++;
            });
            return Vectors.of(sums.length, measure -> sums[measure] / episodes[0]);
        }
        if (criterion.isAverage()) {
            current = null;
            follow(policy, periods / 5, 0, random, period -> {});
            follow(
                    policy,
                    periods,
                    0,
                    random,
                    period -> Vectors.addScaled(
                            sums, 1.0 / periods, period.transition().measures()));
            return sums;
        }
        // An episode that is stopped with chance 1 − γ sums to the discounted total. The lengths are stratified.
        double stopping = 1 - criterion.discount();
        int episodes = (int) Math.ceil(periods * stopping);
        Policy.Actor actor = policy.actor(1);
        int[] action = new int[1];
        for (int episode = 0; episode < episodes; episode++) {
            double length = Math.log((episode + 1 - random.nextDouble()) / episodes) / Math.log(criterion.discount());
            double[] state = reset(random);
            for (int period = 0; period <= length; period++) {
                actor.act(new double[][] {state}, random, action);
                Simulator.Transition transition = play(state, action[0]);
                Vectors.addScaled(sums, stopping / episodes, transition.measures());
                state = transition.state();
                length = transition.terminated() || transition.truncated() ? -1 : length;
            }
        }
        current = null;
        return sums;
    }

    private double[] reset(RandomStream random) {
        double[] state;
        try {
            state = simulator.reset(random.nextLong()).clone();
        } catch (RuntimeException e) {
            throw new InvalidInputException(name() + " throws " + e + " in reset.", e);
        }
        if (state.length != width || !Double.isFinite(Vectors.dot(state, state))) {
            throw new InvalidInputException(name() + " resets to " + Arrays.toString(state)
                    + ", but a state is a finite number for each of " + simulator.stateNames() + ".");
        }
        return timeLimit > 0 ? Arrays.copyOf(state, width + 1) : state;
    }

    private Simulator.Transition play(double[] state, int action) {
        if (!mask.allows(state, action)) {
            throw StateText.notAllowed(this, state, action);
        }
        Simulator.Transition given;
        try {
            given = Objects.requireNonNull(simulator.step(action));
        } catch (RuntimeException e) {
            throw StateText.thrown(this, state, action, e);
        }
        if (given.state().length != width || given.measures().length != measureCount) {
            throw StateText.fault(
                    this,
                    state,
                    action,
                    "gives " + Arrays.toString(given.state()) + " and " + Arrays.toString(given.measures())
                            + ". It must give " + simulator.stateNames() + " and " + simulator.measureNames());
        }
        StateText.checkOutcome(this, state, action, given.state(), given.measures());
        if (timeLimit > 0) {
            return new Simulator.Transition(
                    Vectors.joined(given.state(), new double[] {state[width] + 1}),
                    Vectors.joined(given.measures(), new double[] {1}),
                    given.terminated(),
                    given.truncated() || state[width] + 1 >= timeLimit);
        }
        return new Simulator.Transition(
                given.state().clone(), given.measures().clone(), given.terminated(), given.truncated());
    }

    @Override
    public String name() {
        return simulator.name();
    }

    @Override
    public List<String> stateNames() {
        return timeLimit > 0
                ? EpisodeEnvironment.with(simulator.stateNames(), EpisodeEnvironment.PERIOD)
                : simulator.stateNames();
    }

    @Override
    public List<String> actionNames() {
        return simulator.actionNames();
    }

    @Override
    public List<String> measureNames() {
        return timeLimit > 0
                ? EpisodeEnvironment.with(simulator.measureNames(), EpisodeEnvironment.LENGTH)
                : simulator.measureNames();
    }

    @Override
    public List<Feature> features() {
        return Feature.each(width);
    }

    @Override
    public ActionMask mask() {
        return mask;
    }
}
