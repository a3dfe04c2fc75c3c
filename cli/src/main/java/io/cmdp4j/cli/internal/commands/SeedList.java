package io.cmdp4j.cli.internal.commands;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** The value of {@code --seeds}. */
final class SeedList {
    private static final int MOST = 1000;
    private static final Pattern PART = Pattern.compile("(\\d{1,18})(?:\\.\\.(\\d{1,18}))?");

    private SeedList() {}

    static List<Long> read(String text) {
        List<Long> seeds = Arrays.stream(text.split(",", -1))
                .flatMapToLong(part -> {
                    Matcher range = PART.matcher(part.strip());
                    if (!range.matches()) {
                        throw refused(text);
                    }
                    long first = Long.parseLong(range.group(1));
                    long last = range.group(2) == null ? first : Long.parseLong(range.group(2));
                    if (last < first || last - first >= MOST) {
                        throw refused(text);
                    }
                    return LongStream.rangeClosed(first, last);
                })
                .distinct()
                .boxed()
                .toList();
        if (seeds.size() < 2) {
            throw refused(text);
        }
        return seeds;
    }

    private static InvalidInputException refused(String text) {
        return new InvalidInputException("--seeds is " + Words.shortened(text) + ", but must list from 2 to " + MOST
                + " seeds, as in 1..5 or 1,4,9. For one, use --seed.");
    }
}
