package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Copies;
import io.cmdp4j.core.internal.CopiesEnvironment;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.Engine;
import io.cmdp4j.nn.internal.ForwardPass;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.controls.FirstWeights;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Learns from each round's own periods, in several passes: collect, evaluate, improve. */
final class RoundImprover implements Improver {
    private static final int PASSES = 6;
    /** How far a round moves the policy, at a step size of 1. */
    private static final double DIVERGENCE = 0.02;
    /** A pass has about so many steps of Adam, unless the batches would be smaller than the least. */
    private static final int BATCHES = 16;

    private static final int LEAST_BATCH = 64;
    /** Before a policy that is good already moves, its values are learned for so many rounds. */
    private static final int GUIDED_WAIT = 5;
    /** A round carries a value back by so many periods or more, and over a whole episode in so many rounds. */
    private static final double CARRIED = 10;

    private static final double LONGEST_CARRYING = 12;
    /** Returns look ahead by this share of the time limit before values take over, within bounds. */
    private static final double TRACE_SHARE = 0.0375;

    private static final double SHORTEST_TRACE = 12.5;
    private static final double LONGEST_TRACE = 125;
    private static final double ENDLESS_TRACE = 20;
    /** At first the copies' noise drifts over up to this share of an episode. That fades out over so many steps. */
    private static final double DRIFT_SHARE = 0.02;

    private static final double DRIFTING_STEPS = 400_000;
    /**
     * Plain sums over longer episodes are too noisy to weigh one measure against another. Under limits, values then
     * look ahead by this share of the time limit.
     */
    private static final int LONG_EPISODE = 500;

    private static final double FADING_SHARE = 0.15;
    private final CopiesEnvironment environment;
    private final Settings settings;
    private final Engine engine;
    private final Copies copies;
    private final Optional<Policy> guide;
    private final long seed;
    private final StateMoments moments;
    private final ValueNetwork values;
    private final PolicyStep policy;
    private final RewardSearch search;
    private final List<DriftingNoise> noises;

    RoundImprover(Lagrangian form, Settings settings, Engine engine, Copies copies, Optional<Policy> guide) {
        this.settings = settings;
        this.engine = engine;
        this.copies = copies;
        this.guide = guide;
        environment = Dynamics.copiesOf(form.problem()).orElseThrow();
        seed = settings.get(Training.SEED);
        int width = environment.stateNames().size();
        moments = new StateMoments(width);
        Criterion criterion = environment.criterion();
        double reach = criterion.isEpisodic()
                ? Vectors.clamp(TRACE_SHARE * criterion.timeLimit(), SHORTEST_TRACE, LONGEST_TRACE)
                : ENDLESS_TRACE;
        double fading = form.limits() > 0 && criterion.timeLimit() > LONG_EPISODE
                ? 1 / (FADING_SHARE * criterion.timeLimit())
                : 0;
        List<Integer> priced = form.pricedMeasures();
        values = new ValueNetwork(
                FirstWeights.of(settings, "values", environment, width + 1, priced.size()),
                priced,
                criterion,
                settings.find(Training.TRACE).orElse(1 - 1 / reach + fading),
                fading);
        noises = Stream.generate(
                        () -> new DriftingNoise(environment.space().controls().size()))
                .limit(copies.states.length)
                .toList();
        search = new RewardSearch(copies.states.length, priced.get(0));
        policy = new PolicyStep(
                FirstWeights.of(
                        settings,
                        "policy",
                        environment,
                        width,
                        environment.space().outputs()),
                environment.space());
    }

    @Override
    public boolean isGuided() {
        return guide.isPresent();
    }

    @Override
    public void begin() {
        guide.ifPresent(own -> policy.adopt(new Imitation(environment, copies, settings, engine)
                .of(own, current().network(), moments)));
    }

    @Override
    public void round(Collector collector, int index, int periods, double[] weights, double pace, double least) {
        if (index == 0) {
            Arrays.stream(copies.states).forEach(moments::add);
        }
        policy.widenTo(least);
        Round round = collect(collector, periods, RandomStream.of(seed, "round", environment.name(), index));
        Fitting fitting = new Fitting(
                engine,
                settings.find(Training.BATCH_SIZE).orElse(Math.max(LEAST_BATCH, round.samples / BATCHES)),
                settings.get(Training.LEARNING_RATE));
        values.observe(round);
        double[] advantages = values.advantages(round, weights);
        boolean teaches = search.endRound()
                && (policy.hasMoved() || index >= roundsToWait(values.fades() ? 0 : collector.length(), periods));
        Parallel.forEach(2, piece -> {
            RandomStream order = RandomStream.of(seed, "order " + piece, environment.name(), index);
            if (piece == 0) {
                values.fit(round, fitting, PASSES, order);
            } else if (teaches) {
                policy.take(
                        round,
                        advantages,
                        DIVERGENCE * settings.get(Training.STEP_SIZE) * pace * pace,
                        settings.get(Training.ENTROPY) * pace,
                        new Fitting(engine, fitting.batch(), fitting.rate() * pace),
                        PASSES,
                        order);
            }
        });
        Arrays.stream(round.states).forEach(moments::add);
    }

    /**
     * The rounds before the policy first moves. By then the values have seen episodes end, and have had time to carry a
     * late reward back. Otherwise the policy would settle on the early ones.
     */
    private double roundsToWait(double length, int periods) {
        return Math.max(isGuided() ? GUIDED_WAIT : 1, length / periods + Math.min(LONGEST_CARRYING, length / CARRIED));
    }

    private Round collect(Collector collector, int periods, RandomStream random) {
        ControlPolicy playing = current();
        int count = copies.states.length;
        Round round =
                new Round(playing, count, periods, environment.measureNames().size());
        ForwardPass forward = new ForwardPass(playing.network(), count);
        int stride = playing.network().outputStride();
        double[][] actions = new double[count][playing.space().controls().size()];
        // Where a step can end an episode, long excursions would only teach the policy to stand still.
        double drift = (collector.hasTerminated() || values.fades() ? 0 : DRIFT_SHARE)
                * collector.length()
                * Math.max(0, 1 - values.samples() / DRIFTING_STEPS);
        for (int first = 0; first < round.samples; first += count) {
            for (int copy = 0; copy < count; copy++) {
                round.setState(first + copy, copies.states[copy].clone(), copies.age(copy));
            }
            System.arraycopy(
                    forward.outputs(round.inputs, first, count), 0, round.outputs, first * stride, count * stride);
            for (int copy = 0; copy < count; copy++) {
                int row = (first + copy) * stride;
                playing.draw(
                        copies.states[copy],
                        round.outputs,
                        row,
                        noises.get(copy).next(search.draws(copy, random), drift * (copy + 1) / count),
                        actions[copy],
                        round.drawn,
                        row);
            }
            collector.play(actions, random);
            for (int copy = 0; copy < count; copy++) {
                record(round, first + copy, copy, collector.sequel(copy));
            }
        }
        return round;
    }

    private void record(Round round, int sample, int copy, Collector.Sequel sequel) {
        for (int measure = 0; measure < round.measures.length; measure++) {
            round.measures[measure][sample] = copies.measure(copy, measure);
        }
        search.observe(copy, round, sample, copies.ending(copy));
        int next = sample + round.copies;
        round.following[sample] = switch (sequel) {
            case NOTHING ->
                values.fades() && copies.ending(copy) == Copies.TRUNCATED
                        ? round.addState(copies.reached(copy), 0)
                        : -1;
            case CUT_OFF -> round.addState(copies.reached(copy), round.ages[sample] + 1);
            case GOES_ON -> next < round.samples ? next : round.addState(copies.states[copy], copies.age(copy));
        };
    }

    @Override
    public ControlPolicy current() {
        return policy.current(moments.encoder());
    }

    @Override
    public String description() {
        return engine.description();
    }

    @Override
    public void persist(CheckpointStore store) {
        search.persist(store.within("search"));
        moments.persist(store.within("states"));
        values.persist(store.within("values"));
        policy.persist(store.within("policy"));
    }
}
