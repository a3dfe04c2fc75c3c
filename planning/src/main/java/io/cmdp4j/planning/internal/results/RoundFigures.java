package io.cmdp4j.planning.internal.results;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Problem;
import java.util.List;

/**
 * What a training reports in each round.
 *
 * @param objective the name of the figure that it improves
 * @param limits the limits, each of which has a value and a price
 * @param episodes whether it also reports the length of an episode
 */
public record RoundFigures(String objective, List<Constraint> limits, boolean episodes) {
    /** The figures of a problem's own training. */
    public static RoundFigures of(Problem problem) {
        return new RoundFigures(
                problem.objective(), problem.constraints(), problem.criterion().isEpisodic());
    }
}
