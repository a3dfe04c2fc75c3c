package io.cmdp4j.core.internal;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;

/** Lists of action names, which may be far too long to hold or compare. */
public final class Names {
    /** A longer list is known by its size alone. */
    public static final int MOST_HELD = 10_000;

    private Names() {}

    /** A list whose names are made when they are asked for. */
    public static List<String> lazy(int size, IntFunction<String> name) {
        return new AbstractList<>() {
            @Override
            public String get(int index) {
                return name.apply(Objects.checkIndex(index, size));
            }

            @Override
            public int size() {
                return size;
            }
        };
    }

    /** Whether two lists name the same actions. */
    public static boolean same(List<String> first, List<String> second) {
        return first.size() == second.size() && (first.size() > MOST_HELD || first.equals(second));
    }
}
