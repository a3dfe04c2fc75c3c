package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Settings;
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
import java.util.Optional;

/** What a log puts into the loop. */
public final class LogFactory implements LearnerFactory {
    private static final int USUAL_ROUNDS = 200;
    private static final Settings DEFAULTS = Settings.defaults()
            .with(Training.HIDDEN_LAYERS, List.of(64, 64))
            .with(Training.LEARNING_RATE, 2e-3)
            .with(Training.BATCH_SIZE, 256)
            .with(Evaluator.PERIODS, 1000);
    /** What is so whatever the user says, who is warned of it. */
    private static final Settings FIXED = Settings.defaults()
            .with(Training.OUTPUT, Training.Output.BEST)
            .with(Training.KEEP_RULES, false)
            .with(Training.SNAPSHOTS, 1)
            .with(Training.WARM_START, false)
            .with(Training.PATIENCE, 0)
            .with(Training.LOCAL_ITERATIONS, 1)
            .with(Training.SCALED_STEPS, true)
            .with(Training.STEP_SCHEDULE, Training.Schedule.CONSTANT);

    private final Lagrangian form;
    private final LogEnvironment log;
    private final Settings settings;
    private final Engine engine;

    /** Fails if the method or the log does not suit. */
    public LogFactory(Lagrangian form, Settings stated) {
        this.form = form;
        log = LogEnvironment.of(form.problem()).orElseThrow();
        if (stated.get(Training.METHOD) != Training.Method.NEURAL) {
            throw new InvalidInputException("method is " + Words.lowerCase(stated.get(Training.METHOD)) + ", but "
                    + log.name() + " is a log, which cannot be simulated. Use the method neural.");
        }
        settings = DEFAULTS.with(Training.ITERATIONS, LearnerFactory.byEffort(stated, USUAL_ROUNDS))
                .with(stated)
                .with(FIXED);
        engine = NeuralFactory.engine(settings);
        log.parts();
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
        return Source.LOG;
    }

    @Override
    public Learner learner(List<Policy> guides, Whole whole) {
        return new LogLearner(form, log.parts(), settings, engine);
    }

    @Override
    public Prices prices(Optional<double[]> start) {
        return Prices.sampled(form, settings, start, Prices.WarmUp.NONE);
    }

    @Override
    public List<String> hints() {
        return NeuralFactory.hints(engine);
    }
}
