package io.cmdp4j.core.internal;

import java.util.List;

/** Lists of action names, which may be far too long to hold or compare. */
public final class ActionNames {
    /** A longer list is known by its size alone. */
    public static final int MOST_HELD = 10_000;

    private ActionNames() {}

    /** Whether two lists name the same actions. */
    public static boolean same(List<String> first, List<String> second) {
        return first.size() == second.size() && (first.size() > MOST_HELD || first.equals(second));
    }
}
