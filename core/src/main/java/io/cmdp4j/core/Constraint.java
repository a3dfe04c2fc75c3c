package io.cmdp4j.core;

import io.cmdp4j.core.internal.Words;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A limit on a measure, per period and over all products or a group of them. */
public final class Constraint {
    private final String measure;
    private final boolean upper;
    private final double limit;
    private final @Nullable String group;
    private final List<String> members;

    private Constraint(String measure, boolean upper, double limit, @Nullable String group, List<String> members) {
        if (!Double.isFinite(limit)) {
            throw new InvalidInputException("The limit on " + measure + " is " + limit + ", but must be a number.");
        }
        this.measure = measure;
        this.upper = upper;
        this.limit = limit;
        this.group = group;
        this.members = List.copyOf(members);
    }

    /** The measure may not exceed the limit. */
    public static Constraint atMost(String measure, double limit) {
        return new Constraint(measure, true, limit, null, List.of());
    }

    /** The measure may not fall below the limit. */
    public static Constraint atLeast(String measure, double limit) {
        return new Constraint(measure, false, limit, null, List.of());
    }

    /** The same limit, on the named products alone. */
    public Constraint forGroup(String name, List<String> products) {
        if (products.isEmpty()) {
            throw new InvalidInputException("The group " + name + " has no product. Name at least one.");
        }
        return new Constraint(measure, upper, limit, name, products);
    }

    /** The same limit at another value. */
    public Constraint withLimit(double other) {
        return new Constraint(measure, upper, other, group, members);
    }

    /** The name of the limited measure. */
    public String measure() {
        return measure;
    }

    /** True for "at most", false for "at least". */
    public boolean isUpper() {
        return upper;
    }

    /** The limit, q in the paper. */
    public double limit() {
        return limit;
    }

    /** The name of the group; empty for a limit over all products. */
    public Optional<String> group() {
        return Optional.ofNullable(group);
    }

    /** The names of the group's products; empty for a limit over all products. */
    public List<String> members() {
        return members;
    }

    /** How far a value lies beyond the limit: positive where it breaks it. */
    public double excess(double value) {
        return upper ? value - limit : limit - value;
    }

    /** The measure, with the group's name where there is one. */
    public String subject() {
        return group == null ? measure : measure + " of " + group;
    }

    @Override
    public String toString() {
        return subject() + (upper ? " at most " : " at least ") + Words.number(limit);
    }
}
