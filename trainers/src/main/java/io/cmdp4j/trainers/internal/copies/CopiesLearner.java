package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Copies;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.controls.Snapshots;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.lagrangian.MeasureEstimate;
import io.cmdp4j.trainers.internal.learner.Learner;
import io.cmdp4j.trainers.internal.learner.SnapshotSchedule;
import io.cmdp4j.trainers.internal.learner.Step;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The primal side of the loop for a simulator in copies. It runs an {@link Improver}'s rounds, and keeps snapshots. */
final class CopiesLearner implements Learner {
    /** Under limits, continuous controls vary at least so much, or the policy could not follow a price. */
    private static final double LEAST_DEVIATION = 0.1;
    /** And so much where training has had to go on, and still uses twice what is allowed. */
    private static final double STUCK_DEVIATION = 0.5;

    private final Lagrangian form;
    private final Settings settings;
    private final Copies copies;
    private final RoundSchedule schedule;
    private final ReturnCurve curve;
    private final Improver improver;
    private final Snapshots snapshots;
    private final SnapshotSchedule keeping;
    private @Nullable Collector collector;

    CopiesLearner(
            Lagrangian form,
            Settings settings,
            Copies copies,
            RoundSchedule schedule,
            ReturnCurve curve,
            Improver improver) {
        this.form = form;
        this.settings = settings;
        this.copies = copies;
        this.schedule = schedule;
        this.curve = curve;
        this.improver = improver;
        snapshots = new Snapshots(form.limits() > 0, 1, improver.current());
        keeping = new SnapshotSchedule(settings, form.problem().criterion(), greedy -> {
            if (greedy) {
                snapshots.addLate(improver.current());
            }
        });
    }

    @Override
    public List<MeasureEstimate> step(Step step, IntFunction<double[]> weightsOfProduct) {
        int round = curve.rounds();
        if (round == 0) {
            improver.begin();
            snapshots.begin(improver.current(), improver.isGuided());
        }
        if (collector == null || collector.wasInterrupted()) {
            Environment environment = form.problem().environments().get(0);
            collector = new Collector(
                    copies,
                    form.problem(),
                    RandomStream.of(settings.get(Training.SEED), "start", environment.name(), round));
        }
        double pace = RoundSchedule.pace(round, step);
        double least = form.limits() == 0
                ? 0
                : step.roundsLeft() < 0 && curve.isFarOverALimit() ? STUCK_DEVIATION : LEAST_DEVIATION * pace;
        collector.beginRound();
        improver.round(collector, round, schedule.periods(round), weightsOfProduct.apply(0), pace, least);
        MeasureEstimate estimate = collector.estimate();
        if (curve.add(collector)) {
            snapshots.putBest(improver.current());
        }
        keeping.after(step);
        return List.of(estimate);
    }

    @Override
    public List<List<Policy>> snapshots() {
        return List.of(snapshots.options(improver.current()));
    }

    @Override
    public List<Mixture> average() {
        throw new IllegalStateException("A simulator in copies keeps no average of its iterates.");
    }

    @Override
    public String description() {
        return improver.description();
    }

    @Override
    public void persist(CheckpointStore common, IntFunction<CheckpointStore> ofProduct) {
        improver.persist(common);
        curve.persist(common);
        snapshots.persist(common.within("snapshots"));
    }
}
