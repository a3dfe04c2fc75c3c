package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Settings;
import io.cmdp4j.nn.internal.NetworkPolicy;
import io.cmdp4j.replenishment.internal.policy.NetworkInputs;
import io.cmdp4j.replenishment.internal.policy.OrderNetwork;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.learner.LearnerFactory;
import io.cmdp4j.trainers.internal.neural.NeuralFactory;
import io.cmdp4j.trainers.internal.training.Listeners;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Trains the one network of a job: by Algorithm 2, then by the {@link GradientFinish} as far as the kept weeks bear it
 * out.
 */
final class NetworkTraining {
    /** Defaults for a network that has many series to tell apart. */
    private static final int ROUNDS = 400;

    private static final Settings DEFAULTS = Settings.defaults()
            .with(Training.LEARNING_RATE, 0.002)
            .with(Training.HIDDEN_LAYERS, List.of(64, 64, 64))
            .with(Training.PATHS, 128)
            .with(Training.PATH_STEPS, 16)
            .with(Training.TRACE, 0.5)
            .with(Training.ENTROPY, 0.3);
    /** The finish takes so many steps for each round or, if that is fewer, one for so many real days. */
    private static final double STEPS_PER_ROUND = 3;

    private static final int DAYS_PER_STEP = 6;
    /** Where real days are few, the network must win on them by up to so many standard errors. */
    private static final double STANDARD_ERRORS = 3;
    /** It must too where the kept weeks are fewer runs of dates than these, since all series share their luck. */
    private static final int FEWEST_RUNS = 4;
    /** From this share of real days on, a network that loses by as many is given up. */
    private static final double MANY_DAYS = 0.9;
    /** The periods on which the last snapshots of Algorithm 2 are told apart. */
    private static final int SNAPSHOT_PERIODS = 20_000;

    /**
     * What it found.
     *
     * @param network the network
     * @param standing how it did against the rules on the real days of the kept weeks
     * @param rounds Algorithm 2's
     */
    record Result(OrderNetwork network, Standing standing, TrainingResult rounds) {}

    /** What the kept weeks say of a network. */
    enum Standing {
        /** It beat the rules. */
        LEADS,
        /** They are too few to tell, and it lies near the tuned rules, so drawn days may choose for each series. */
        OPEN,
        /** It did not beat them, though it had many real days. */
        TRAILS
    }

    private final Settings settings;

    NetworkTraining(Settings stated) {
        // A budget in steps decides the rounds, unless they are stated too.
        Settings defaults = stated.find(Training.STEPS).isPresent()
                ? DEFAULTS
                : DEFAULTS.with(Training.ITERATIONS, LearnerFactory.byEffort(stated, ROUNDS));
        settings = defaults.with(
                        stated.find(Training.NETWORKS).isPresent()
                                ? stated.with(Training.NETWORKS, Training.Networks.AUTO)
                                : stated)
                .with(Training.KEEP_RULES, false)
                .with(
                        Evaluator.PERIODS,
                        Math.min(
                                SNAPSHOT_PERIODS, stated.find(Evaluator.PERIODS).orElse(SNAPSHOT_PERIODS)));
    }

    /** Throws if a folder's checkpoints are those of another training. It writes nothing. */
    void checkResumable(SeriesPool pool, Path checkpoints) {
        new Trainer(settings).checkpointingIn(checkpoints).check(new PooledEnvironment(pool).problem());
    }

    /** Trains, from the folder's checkpoints if there are any. The check runs often, and may throw. */
    Result train(SeriesPool pool, TrainingListener listener, Runnable check, Optional<Path> checkpoints) {
        listener.phaseStarted("Training one network for all series and prices");
        Trainer learner = new Trainer(settings).watchedBy(new Listeners(List.of(listener), false));
        TrainingResult rounds =
                checkpoints.map(learner::checkpointingIn).orElse(learner).train(new PooledEnvironment(pool).problem());
        NetworkPolicy best = (NetworkPolicy) rounds.policy().mixtures().get(0).likeliest();
        OrderNetwork learned =
                new OrderNetwork(pool.inputs, pool.history.forecasts().recentNames(), best).with(best.network());

        return finish(pool, learned, pool.realShare(), rounds, listener, check);
    }

    /** Finishes a network that leads once more, on a pool with other prices. */
    OrderNetwork again(SeriesPool pool, Result first, TrainingListener listener, Runnable check) {
        return finish(pool, first.network, 1, first.rounds, listener, check).network;
    }

    private Result finish(
            SeriesPool pool,
            OrderNetwork learned,
            double firstRealShare,
            TrainingResult rounds,
            TrainingListener listener,
            Runnable check) {
        long seed = settings.get(Training.SEED);
        KeptWeeks kept = new KeptWeeks(pool, seed);
        Standing otherwise = pool.inputs == NetworkInputs.RECENT_SALES ? Standing.TRAILS : Standing.OPEN;
        if (!kept.suffice()) {
            return new Result(learned, otherwise, rounds);
        }
        listener.phaseStarted("Finishing it on the real days");
        int steps = (int) Math.min(STEPS_PER_ROUND * rounds.history().size(), pool.realDays() / DAYS_PER_STEP + 1);
        List<OrderNetwork> candidates = new ArrayList<>(List.of(learned));
        List<KeptWeeks.Saving> savings = new ArrayList<>(List.of(kept.savingOf(learned)));
        Predicate<OrderNetwork> mayLead = candidate -> {
            KeptWeeks.Saving saving = kept.savingOf(candidate);
            candidates.add(candidate);
            savings.add(saving);
            return pool.realShare() < MANY_DAYS || saving.less(-STANDARD_ERRORS) > 0;
        };

        new GradientFinish(pool, learned, NeuralFactory.engine(settings), seed)
                .run(steps, firstRealShare, check, mayLead);
        double errors = (kept.runs() < FEWEST_RUNS ? 1 : 1 - pool.realShare()) * STANDARD_ERRORS;
        KeptWeeks.Saving most = Collections.max(savings, Comparator.comparingDouble(saving -> saving.less(errors)));
        return most.less(errors) > 0
                ? new Result(candidates.get(savings.indexOf(most)), Standing.LEADS, rounds)
                : new Result(learned, otherwise, rounds);
    }
}
