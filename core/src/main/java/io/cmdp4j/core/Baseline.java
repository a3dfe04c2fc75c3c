package io.cmdp4j.core;

import java.util.List;

/**
 * A classic way to run all the products, which training tunes under the problem's limits and compares against.
 *
 * @param id its name in results, such as {@code sS-per-product}
 * @param shared whether all products must use the same parameters
 * @param families for each product, the rules to choose from
 */
public record Baseline(String id, boolean shared, List<RuleFamily> families) {
    /** Copies the list. */
    public Baseline {
        families = List.copyOf(families);
    }
}
