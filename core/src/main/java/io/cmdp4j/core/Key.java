package io.cmdp4j.core;

import io.cmdp4j.core.internal.Words;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A setting's name, type, range and default, in one place. The same key reads a job file's entry and a table's column,
 * and sets the value from Java through {@link Settings}.
 *
 * @param <T> the type of its values
 */
public final class Key<T> {
    private static final Map<String, Object> TEXT = Map.of("type", List.of("string", "number"));

    private final String name;
    private final String description;
    /** Takes text or a list. Its errors continue the sentence "NAME is VALUE, but". */
    private final Function<Object, T> reader;

    private final @Nullable T fallback;
    private final String remedy;

    /** The values' form, as a JSON Schema. */
    private final Map<String, Object> form;

    private Key(
            String name,
            String description,
            Function<Object, T> reader,
            @Nullable T fallback,
            String remedy,
            Map<String, Object> form) {
        this.name = name;
        this.description = description;
        this.reader = reader;
        this.fallback = fallback;
        this.remedy = remedy;
        this.form = form;
    }

    private static <T> Key<T> single(
            String name, String description, Map<String, Object> form, Function<String, T> reader) {
        Function<Object, T> fromText = value -> {
            require(!(value instanceof Collection<?> || value instanceof Map<?, ?>), "must be a single value");
            return reader.apply(value.toString().strip());
        };
        return new Key<>(name, description, fromText, null, "", form);
    }

    /** A key for any text. */
    public static Key<String> text(String name, String description) {
        return single(name, description, TEXT, text -> text);
    }

    /** A key for a whole number in a range, both ends included. */
    public static Key<Integer> integer(String name, String description, int min, int max) {
        return single(name, description, Map.of("type", "integer", "minimum", min, "maximum", max), text -> {
            double value = Words.parseNumber(text).orElse(Double.NaN);
            require(value == Math.rint(value), "must be a whole number");
            require(value >= min, "must be " + min + " or more");
            require(value <= max, "must be " + max + " or less");
            return (int) value;
        });
    }

    /** A key for a whole number of up to 64 bits. */
    public static Key<Long> longInteger(String name, String description) {
        return single(name, description, Map.of("type", "integer"), text -> {
            try {
                return Long.parseLong(text);
            } catch (NumberFormatException e) {
                throw new InvalidInputException("must be a whole number of at most 18 digits", e);
            }
        });
    }

    /** A key for any finite number. */
    public static Key<Double> number(String name, String description) {
        return single(
                name,
                description,
                Map.of("type", "number"),
                text -> Words.parseNumber(text).orElseThrow(() -> new InvalidInputException("must be a number")));
    }

    /** A key for a number that is 0 or more. */
    public static Key<Double> nonNegative(String name, String description) {
        return number(name, description).requiring(value -> value >= 0, "must be 0 or more");
    }

    /** A key for a number above 0. */
    public static Key<Double> positive(String name, String description) {
        return number(name, description).requiring(value -> value > 0, "must be above 0");
    }

    /** A key for a number from 0 to 1. */
    public static Key<Double> fraction(String name, String description) {
        return number(name, description).requiring(value -> value >= 0 && value <= 1, "must be from 0 to 1");
    }

    /** A key for {@code true} or {@code false}. */
    public static Key<Boolean> flag(String name, String description) {
        return single(name, description, Map.of("type", "boolean"), text -> {
            require(text.matches("(?i)true|false"), "must be true or false");
            return Boolean.parseBoolean(text);
        });
    }

    /** A key for one of an enum's constants, written in lower case. */
    public static <E extends Enum<E>> Key<E> choice(String name, String description, Class<E> type) {
        List<E> constants = List.of(type.getEnumConstants());
        List<String> words = constants.stream().map(Words::lowerCase).toList();
        return single(name, description, Map.of("enum", words), text -> {
            int index = words.indexOf(text.toLowerCase(Locale.ROOT));
            require(index >= 0, "must be " + Words.list(words, "or"));
            return constants.get(index);
        });
    }

    /** A key for a {@link Distribution}. */
    public static Key<Distribution> distribution(String name, String description) {
        return single(name, description, TEXT, DistributionSyntax::read);
    }

    /** The key of the same name for a list of such values. */
    public Key<List<T>> list() {
        Function<Object, List<T>> fromList = value -> {
            if (value instanceof List<?> elements && !elements.isEmpty()) {
                return elements.stream().<T>map(reader).toList();
            }
            throw new InvalidInputException("must be a list in square brackets, such as [1, 2]");
        };
        return new Key<>(name, description, fromList, null, remedy, Map.of("type", "array", "items", form));
    }

    /** Like {@link #list()}, where a single value stands for a list of one. */
    public Key<List<T>> oneOrMore() {
        Function<Object, List<T>> fromList = list().reader;
        return new Key<>(
                name,
                description,
                value -> fromList.apply(value instanceof List<?> ? value : List.of(value)),
                null,
                remedy,
                Map.of("anyOf", List.of(form, list().form)));
    }

    /** The same key with a further condition, worded to follow "but", such as "must be even". */
    public Key<T> requiring(Predicate<T> condition, String requirement) {
        Function<Object, T> checked = written -> {
            T value = reader.apply(written);
            require(condition.test(value), requirement);
            return value;
        };
        return new Key<>(name, description, checked, fallback, remedy, form);
    }

    /** The same key with a default. */
    public Key<T> orElse(T value) {
        return new Key<>(name, description, reader, value, remedy, form);
    }

    /** The same key with a sentence of advice that ends its error messages. */
    public Key<T> advising(String sentence) {
        return new Key<>(name, description, reader, fallback, " " + sentence, form);
    }

    /** The name as users type it. */
    public String name() {
        return name;
    }

    /** What it means, in a sentence. */
    public String description() {
        return description;
    }

    /** The default, if it has one. */
    public Optional<T> defaultValue() {
        return Optional.ofNullable(fallback);
    }

    /** The form of its values as a JSON Schema, for editors. It does not cover what {@link #requiring} adds. */
    public Map<String, Object> jsonSchema() {
        return form;
    }

    /** Checks and converts text, a value, or a list of either. */
    public T read(Object written) {
        try {
            return reader.apply(written);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(
                    name + " is " + Words.shortened(written.toString()) + ", but " + e.getMessage() + "." + remedy, e);
        }
    }

    InvalidInputException missing() {
        return new InvalidInputException(name + " is missing. Add it: " + description + remedy);
    }

    private static void require(boolean condition, String requirement) {
        if (!condition) {
            throw new InvalidInputException(requirement);
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
