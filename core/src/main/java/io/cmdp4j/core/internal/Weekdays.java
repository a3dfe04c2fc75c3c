package io.cmdp4j.core.internal;

import io.cmdp4j.core.Key;
import java.time.DayOfWeek;
import java.time.format.TextStyle;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Weekdays as people write them: {@code Mon Thu}, {@code monday, thursday} or {@code Mon-Fri}. Monday is 0. */
public final class Weekdays {
    private Weekdays() {}

    /** A key for some of them. */
    public static Key<List<String>> key(String name, String description) {
        return Key.text(name, description)
                .requiring(text -> bits(text) > 0, "must name weekdays, as in Mon Thu or Mon-Fri")
                .oneOrMore();
    }

    /** A bit for each weekday that any of these texts names. */
    public static int bits(List<String> texts) {
        return texts.stream().mapToInt(Weekdays::bits).reduce(0, (first, second) -> first | second);
    }

    /** 0 if any word is not a weekday. */
    private static int bits(String text) {
        int bits = 0;
        for (String part : text.strip().replaceAll(" *[-–] *", "-").split("( and |[\\s,;/|&+])+", -1)) {
            String[] ends = part.split("-", -1);
            int first = of(ends[0]);
            int last = of(ends[ends.length - 1]);
            if (first < 0 || last < 0 || ends.length > 2) {
                return 0;
            }
            for (int step = 0; step <= Math.floorMod(last - first, 7); step++) {
                bits |= 1 << (first + step) % 7;
            }
        }
        return bits;
    }

    private static int of(String word) {
        String plain = word.toLowerCase(Locale.ROOT).replaceFirst("\\.$", "");
        return IntStream.range(0, 7)
                .filter(day -> plain.length() >= 2 && (name(day).toLowerCase(Locale.ROOT) + "s").startsWith(plain))
                .findFirst()
                .orElse(-1);
    }

    /** A weekday's English name. */
    public static String name(int weekday) {
        return DayOfWeek.of(weekday + 1).getDisplayName(TextStyle.FULL, Locale.ENGLISH);
    }
}
