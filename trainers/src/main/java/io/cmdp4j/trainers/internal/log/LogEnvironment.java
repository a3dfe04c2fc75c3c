package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.core.internal.EpisodeEnvironment;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.Simulation;
import io.cmdp4j.core.internal.SimulatorRule;
import io.cmdp4j.trainers.internal.replay.Transitions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A log in an environment's place. Its rows are read when they are first needed. */
public final class LogEnvironment implements Dynamics.Recorded {
    /** The id of the baseline that is the log's own policy. */
    public static final String OWN_POLICY = "log";

    private final LogLayout layout;
    private final Supplier<Transitions> source;
    private final Criterion criterion;
    private @Nullable LogParts parts;

    private LogEnvironment(LogLayout layout, Supplier<Transitions> source, Criterion criterion) {
        this.layout = layout;
        this.source = source;
        this.criterion = criterion;
    }

    /** The problem of a log, with its own policy to compare against. */
    public static Problem problem(LogLayout layout, Supplier<Transitions> rows) {
        return Problem.of(new LogEnvironment(layout, rows, Criterion.average()))
                .comparedWith(List.of(
                        new Baseline(OWN_POLICY, false, List.of(new SimulatorRule(0, "the log's own policy")))));
    }

    /** The log of a problem that has one. */
    public static Optional<LogEnvironment> of(Problem problem) {
        return problem.environments().get(0) instanceof LogEnvironment log ? Optional.of(log) : Optional.empty();
    }

    synchronized LogParts parts() {
        if (parts == null) {
            parts = new LogParts(layout, source.get(), criterion);
        }
        return parts;
    }

    /** A text that changes with its rows. */
    public String fingerprint() {
        return parts().fingerprint();
    }

    /** Where a policy acts otherwise than the log, and the rows that bear that out. */
    public Differences differences(Policy policy) {
        return Differences.of(layout, parts(), policy);
    }

    /** The share of a policy's decisions for which the rows that training did not use have no evidence. */
    public double unsupportedShare(Policy policy) {
        return parts().heldOut.fine().estimate(policy).unsupported();
    }

    @Override
    public Environment under(Criterion other) {
        return other.toString().equals(criterion.toString()) ? this : new LogEnvironment(layout, source, other);
    }

    @Override
    public Sample sample(Simulation simulation, Policy policy) {
        return simulation.purpose().equals("evaluation")
                ? parts().heldOut.sample(policy, true)
                : parts().training.sample(policy, false);
    }

    @Override
    public String name() {
        return layout.name();
    }

    @Override
    public List<String> stateNames() {
        return layout.stateNames();
    }

    @Override
    public Map<String, List<String>> valueNames() {
        return layout.valueNames();
    }

    @Override
    public List<String> actionNames() {
        return layout.choiceNames().isEmpty() ? layout.space().names() : layout.choiceNames();
    }

    @Override
    public List<String> measureNames() {
        return criterion.isEpisodic()
                ? EpisodeEnvironment.with(layout.measureNames(), EpisodeEnvironment.LENGTH)
                : layout.measureNames();
    }
}
