package io.cmdp4j.planning.internal.job;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.sales.internal.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A column of a log's states, actions or measures. Its first cell says whether it holds numbers or names. */
final class LogColumn {
    /** A whole number with no more values than these is a choice. */
    static final int MOST_CHOICES = 32;

    private static final int MOST_NAMES = 1000;
    private static final int FEW_ROWS = 16;
    private static final Pattern NO_VALUE = Pattern.compile("(?i)|[-+]?(nan|inf|infinity)|n/?a|null|#.*[!?]|#n/a");
    /** What instruments write in place of a reading. */
    private static final Pattern MISSING_CODE = Pattern.compile("-?9{3,}([.,][09]*)?");

    private static final int LEAST_CODE = 999;
    final String name;
    private final int index;
    private final boolean mayHoldNames;
    /** Its names, or its first few different numbers, each with the place at which it first came. */
    private final Map<String, Integer> names = new LinkedHashMap<>();

    /** By the place of a name: its rows, and the first of them. */
    private final int[] counts = new int[MOST_NAMES];

    private final List<String> firstPlaces = new ArrayList<>();
    private final Set<Double> numbers = new TreeSet<>();
    private final DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    private double largestUsual;
    private String firstCode = "";

    LogColumn(Table table, String name, boolean mayHoldNames) {
        this.name = name;
        this.mayHoldNames = mayHoldNames;
        index = table.column(name);
    }

    /** A row's number, or the place of its name. */
    double read(Table.Row row) {
        String text = row.text(index);
        Integer known = names.get(text);
        if (known != null) {
            counts[known]++;
            return known;
        }
        double number = names.isEmpty() ? number(row) : Double.NaN;
        if (Float.isFinite((float) number)) {
            range.accept(number);
            if (Math.abs(number) < LEAST_CODE || !MISSING_CODE.matcher(text).matches()) {
                largestUsual = Math.max(largestUsual, Math.abs(number));
            } else if (firstCode.isEmpty()) {
                firstCode = row.place() + ": " + name + " is " + text;
            }
            if (numbers.size() <= MOST_CHOICES) {
                numbers.add(number + 0.0);
            }
            return number;
        }
        if (!mayHoldNames
                || range.getCount() > 0
                || !Double.isNaN(number)
                || NO_VALUE.matcher(text).matches()) {
            throw new InvalidInputException(name + " is " + Words.shortened(text) + ", but must be a "
                    + (!names.isEmpty()
                            ? "name"
                            : mayHoldNames && range.getCount() == 0 ? "number or a name" : "number")
                    + (text.isEmpty()
                            ? ". Fill it in"
                            : NO_VALUE.matcher(text).matches()
                                    ? ", and this counts as missing. Fill it in"
                                    : ". Correct it")
                    + ", or end the episode before this row and begin another after it.");
        }
        if (names.size() == MOST_NAMES) {
            checkNotNumbers();
            throw new InvalidInputException(
                    name + " has more than " + MOST_NAMES + " different names. Group them, or leave the column out.");
        }
        firstPlaces.add(row.place());
        counts[names.size()]++;
        names.put(text, names.size());
        return names.size() - 1;
    }

    /** Whether a row holds 1 and not 0. */
    boolean flag(Table.Row row) {
        double value = read(row);
        if (value != 0 && value != 1) {
            throw new InvalidInputException(name + " is " + Words.number(value) + ", but must be 0 or 1. Correct it.");
        }
        return value == 1;
    }

    /** A slip in the first cell must not turn a column of numbers into one of names. */
    private void checkNotNumbers() {
        List<String> words = names().stream()
                .filter(text -> Words.parseNumber(text).isEmpty())
                .toList();
        if (words.size() == 1 && counts[0] < FEW_ROWS && names.size() > 1) {
            throw new InvalidInputException(firstPlaces.get(0) + ": " + name + " is " + Words.shortened(words.get(0))
                    + ", but the other rows hold numbers there. Make it a number.");
        }
    }

    /** Once all rows are read: a note on the names that look like slips, since each counts as a value of its own. */
    Optional<String> oddNames() {
        checkNotNumbers();
        Set<String> spellings = new HashSet<>();
        List<String> all = names();
        int[] odd = IntStream.range(0, all.size())
                .boxed()
                .sorted(Comparator.comparingInt(place -> -counts[place]))
                .filter(place -> !spellings.add(Table.key(all.get(place))) || counts[place] < FEW_ROWS)
                .mapToInt(Integer::intValue)
                .toArray();
        return Arrays.stream(odd)
                .mapToObj(place -> firstPlaces.get(place) + ": " + name + " is " + Words.shortened(all.get(place))
                        + ", which stands in " + Words.count(counts[place], "row") + " and counts as a value of its own"
                        + (odd.length > 1 ? ", as do " + (odd.length - 1) + " more such" : "")
                        + ". If it is a slip, correct it.")
                .findFirst();
    }

    /** Once all rows are read: a note on a number such as -9999 that lies far from all others. */
    Optional<String> oddNumbers() {
        return firstCode.isEmpty() || Math.max(-range.getMin(), range.getMax()) < 5 * largestUsual
                ? Optional.empty()
                : Optional.of(
                        firstCode
                                + ", far from all other values, and counts as a true one. If it stands for a missing value, fill it in.");
    }

    private double number(Table.Row row) {
        String text = row.numeric(index);
        return text.equalsIgnoreCase("true")
                ? 1
                : text.equalsIgnoreCase("false") ? 0 : Words.parseNumber(text).orElse(Double.NaN);
    }

    /** The names that have come; none if it holds numbers. */
    List<String> names() {
        return List.copyOf(names.keySet());
    }

    /** Its different names or numbers, if it is a choice among those. */
    List<String> choices() {
        return !names.isEmpty()
                ? names()
                : numbers.size() <= MOST_CHOICES
                        ? numbers.stream().map(Words::number).toList()
                        : List.of();
    }

    /** The control that its values suggest, as one of several. */
    Control control() {
        boolean whole = numbers.stream().allMatch(number -> number == Math.rint(number))
                && range.getMax() - range.getMin() < MOST_CHOICES;
        return names.isEmpty()
                ? new Control(name, range.getMin(), range.getMax(), whole && numbers.size() <= MOST_CHOICES)
                : Control.among(name, names.size());
    }
}
