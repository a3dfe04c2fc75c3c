package io.cmdp4j.core;

import java.util.List;

/**
 * A {@code problem.type} for job files. Name the class in a jar's {@code META-INF/services/io.cmdp4j.core.ProblemType},
 * and give the jar to the command line with {@code --plugin}.
 */
public interface ProblemType {

    /** The name that job files use. */
    String name();

    /** The keys that may stand beside {@code type}. They are checked before {@link #problem} is called. */
    List<Key<?>> parameters();

    /** The environments and any baselines. The job adds the criterion and the limits, and may change the objective. */
    Problem problem(Settings parameters);
}
