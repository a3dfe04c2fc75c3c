package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Copies;
import io.cmdp4j.core.internal.CopiesEnvironment;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.nn.internal.Engine;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.learner.Learner;
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import io.cmdp4j.trainers.internal.learner.Prices;
import io.cmdp4j.trainers.internal.learner.Source;
import io.cmdp4j.trainers.internal.neural.NeuralFactory;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** What a simulator in copies puts into the loop. It serves one training. */
public final class CopiesFactory implements LearnerFactory {
    private static final Settings DEFAULTS = Settings.defaults()
            .with(Training.HIDDEN_LAYERS, List.of(64, 64))
            .with(Training.LEARNING_RATE, 1e-3)
            .with(Training.ENTROPY, 0.05)
            .with(Training.PATHS, CopiesEnvironment.USUAL_COUNT);
    private static final Settings REPLAYING = DEFAULTS.with(Training.HIDDEN_LAYERS, List.of(256, 256))
            .with(Training.BATCH_SIZE, 256)
            .with(Training.PATH_STEPS, 32);
    /** What is so whatever the user says, who is warned of it. */
    private static final Settings FIXED = Settings.defaults()
            .with(Training.OUTPUT, Training.Output.BEST)
            .with(Training.KEEP_RULES, false)
            .with(Training.SNAPSHOTS, 1)
            .with(Training.LOCAL_ITERATIONS, 1)
            .with(Training.SCALED_STEPS, true)
            .with(Training.STEP_SCHEDULE, Training.Schedule.CONSTANT);

    private final Lagrangian form;
    private final Settings own;
    private final Settings settings;
    private final Engine engine;
    private final boolean guided;
    private final RoundSchedule schedule;
    private final ReturnCurve curve;
    private @Nullable Copies copies;

    /** The factory of a problem in copies, which may start from an earlier policy. */
    public CopiesFactory(Lagrangian form, Settings stated, boolean hasStart) {
        Problem problem = form.problem();
        if (stated.get(Training.METHOD) != Training.Method.NEURAL) {
            throw new InvalidInputException("method is " + Words.lowerCase(stated.get(Training.METHOD)) + ", but "
                    + problem.environments().get(0).name() + " can only be reset and stepped. Use the method neural.");
        }
        this.form = form;
        guided = hasStart
                || (stated.get(Training.WARM_START) && !problem.baselines().isEmpty());
        if (stated.get(Training.REPLAY)) {
            ReplayImprover.check(Dynamics.copiesOf(problem).orElseThrow());
        }
        own = (stated.get(Training.REPLAY) ? REPLAYING : DEFAULTS)
                .with(Evaluator.PERIODS, Evaluator.defaultPeriods(problem))
                .with(stated)
                .with(FIXED);
        engine = NeuralFactory.engine(own);
        schedule = new RoundSchedule(own, form.limits() > 0, guided);
        curve = new ReturnCurve(form, own, schedule);
        settings = own.with(Training.ITERATIONS, schedule.planned()).with(Training.PATIENCE, 0);
    }

    /** Gives it the copies that its learner plays. */
    public void playIn(Copies running) {
        copies = running;
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public boolean isExact() {
        return false;
    }

    @Override
    public Source source() {
        return Source.COSTLY_SIMULATION;
    }

    @Override
    public boolean mayExtend() {
        return own.find(Training.STEPS).isEmpty();
    }

    @Override
    public long stepsAfter(int rounds) {
        return schedule.stepsAfter(rounds);
    }

    @Override
    public OptionalInt ending(int rounds) {
        return curve.isLevelAfter(rounds) ? OptionalInt.of(RoundSchedule.SHORTEST_ENDING) : OptionalInt.empty();
    }

    @Override
    public Learner learner(List<Policy> guides, Whole whole) {
        Copies running = Objects.requireNonNull(copies);
        Optional<Policy> guide = guides.stream().findFirst();
        Improver improver = own.get(Training.REPLAY)
                ? new ReplayImprover(form, own, engine, running, guide)
                : new RoundImprover(form, own, engine, running, guide);
        return new CopiesLearner(form, own, running, schedule, curve, improver);
    }

    @Override
    public Prices prices(Optional<double[]> start) {
        return guided
                ? Prices.sampled(
                        form, settings, Optional.of(start.orElse(new double[form.limits()])), Prices.WarmUp.NONE)
                : Prices.sampled(form, settings, start, Prices.WarmUp.GRADUAL);
    }

    @Override
    public List<String> hints() {
        return NeuralFactory.hints(engine);
    }

    /** What the user must be told of the result. Throws if a measure has never come. */
    public List<String> warnings(Evaluation evaluation) {
        Objects.requireNonNull(copies)
                .checkMeasuresCame(name -> curve.hasSeen(form.problem().measureIndex(name)));
        return curve.warnings(evaluation, guided);
    }
}
