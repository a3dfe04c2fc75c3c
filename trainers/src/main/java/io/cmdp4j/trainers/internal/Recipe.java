package io.cmdp4j.trainers.internal;

import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Settings;
import io.cmdp4j.trainers.Training;
import java.util.List;
import java.util.Optional;

/** What one iterative method puts into the loop. Making one fails quickly if the method does not suit the problem. */
public interface Recipe {

    /** The user's settings on top of the method's own defaults, which include the number of iterations. */
    Settings settings();

    /** Whether policies are evaluated exactly, and not by simulation. */
    boolean isExact();

    /** A learner that starts from a guide for each product, or from nothing if the list is empty. */
    Learner learner(List<Policy> guides);

    /** Prices that start at the given values, if there are any. */
    Prices prices(Optional<double[]> start);

    /** What the user could do to make it faster. */
    default List<String> hints() {
        return List.of();
    }

    /** A default number of rounds or periods, scaled by the effort. */
    static int byEffort(Settings stated, double usual) {
        return (int) (usual
                * switch (stated.get(Training.EFFORT)) {
                    case QUICK -> 1.0 / 3;
                    case DEFAULT -> 1;
                    case THOROUGH -> 4;
                });
    }
}
