package io.cmdp4j.core.internal;

import io.cmdp4j.core.ControlSimulator;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Policy;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * A simulator that runs in {@link Copies}, in an environment's place.
 *
 * @param name its name
 * @param ownStateNames the numbers of its state
 * @param ownMeasureNames its measures, without the length that episodes add
 * @param space its actions
 * @param goal the reward from which its makers call it solved, if they say
 * @param players starts so many copies
 * @param criterion what its figures are
 * @param running the copies in which policies are measured; without them, some are started each time
 */
public record CopiesEnvironment(
        String name,
        List<String> ownStateNames,
        List<String> ownMeasureNames,
        ActionSpace space,
        OptionalDouble goal,
        IntFunction<Copies.Player> players,
        Criterion criterion,
        Optional<Copies> running)
        implements Dynamics.Live, Trusted {
    /** So many copies run unless training says otherwise. */
    public static final int USUAL_COUNT = 16;

    /** Checks that the parts agree. */
    public CopiesEnvironment {
        EpisodeEnvironment.checkNames(name, ownStateNames, ownMeasureNames);
        if (space.controls().isEmpty()
                || ownStateNames.isEmpty()
                || (space.maskAt() >= 0 && space.placeOf(space.choices() - 1) >= ownStateNames.size())) {
            throw new InvalidInputException(name + " has " + Words.count(ownStateNames.size(), "number")
                    + " in its state and " + Words.count(space.controls().size(), "control")
                    + ". It needs one of each at least, and with a mask a number for each choice.");
        }
    }

    /** That of simulators in Java. */
    public static CopiesEnvironment of(Supplier<? extends ControlSimulator> supplier) {
        ControlSimulator first = supplier.get();
        return new CopiesEnvironment(
                first.name(),
                List.copyOf(first.stateNames()),
                List.copyOf(first.measureNames()),
                ActionSpace.of(first),
                OptionalDouble.empty(),
                count -> new LocalCopies(supplier, count),
                Criterion.average(),
                Optional.empty());
    }

    @Override
    public Environment under(Criterion other) {
        return new CopiesEnvironment(name, ownStateNames, ownMeasureNames, space, goal, players, other, running);
    }

    /** The same, measured in copies that are running already. */
    public CopiesEnvironment playedIn(Copies copies) {
        return new CopiesEnvironment(
                name, ownStateNames, ownMeasureNames, space, goal, players, criterion, Optional.of(copies));
    }

    @Override
    public Sample sample(Simulation simulation, Policy policy) {
        if (running.isPresent()) {
            return simulation.run(running.get(), policy);
        }
        try (Copies copies = open(USUAL_COUNT)) {
            return simulation.run(copies, policy);
        }
    }

    /** Starts so many copies. */
    public Copies open(int count) {
        return new Copies(this, players.apply(count), count);
    }

    @Override
    public List<String> stateNames() {
        return ownStateNames;
    }

    @Override
    public List<String> actionNames() {
        return space.names();
    }

    @Override
    public List<String> measureNames() {
        return criterion.isEpisodic()
                ? EpisodeEnvironment.with(ownMeasureNames, EpisodeEnvironment.LENGTH)
                : ownMeasureNames;
    }
}
