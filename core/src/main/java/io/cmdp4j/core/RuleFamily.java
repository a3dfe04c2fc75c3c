package io.cmdp4j.core;

import java.util.List;
import java.util.Optional;

/** The classic rules for one environment, each known by a few whole numbers, and the moves that a search may make. */
public interface RuleFamily {
    /** The rule with these parameters. */
    Policy rule(List<Integer> parameters);

    /** Where a search may start: rules of every character, from the most sparing to the most generous. */
    List<List<Integer>> starts();

    /** The rules about {@code stride} away from this one. None, if {@link #starts()} lists the whole family. */
    default List<List<Integer>> neighbours(List<Integer> parameters, int stride) {
        return List.of();
    }

    /** The stride with which a search begins. It is halved down to 1. */
    default int widestStride() {
        return 1;
    }

    /** The parameters of a rule from a simpler family, if this family contains it. */
    default Optional<List<Integer>> parametersOf(Policy rule) {
        return Optional.empty();
    }
}
