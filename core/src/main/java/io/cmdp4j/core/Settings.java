package io.cmdp4j.core;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Checked values for {@link Key}s. Immutable: {@link #with} returns a copy. */
public final class Settings {
    private static final Settings DEFAULTS = new Settings(Map.of());

    private final Map<Key<?>, Object> values;

    private Settings(Map<Key<?>, Object> values) {
        this.values = values;
    }

    /** Nothing set: every key has its default. */
    public static Settings defaults() {
        return DEFAULTS;
    }

    /** These settings with one value set. */
    public <T> Settings with(Key<T> key, T value) {
        return withWritten(key, Objects.requireNonNull(value));
    }

    /** These settings with one value set from text, or from a list of texts, as in a job file. */
    public Settings withWritten(Key<?> key, Object written) {
        Map<Key<?>, Object> copy = new LinkedHashMap<>(values);
        copy.put(key, key.read(written));
        return new Settings(copy);
    }

    /** These settings with all that the others set on top. */
    public Settings with(Settings others) {
        Map<Key<?>, Object> copy = new LinkedHashMap<>(values);
        copy.putAll(others.values);
        return new Settings(copy);
    }

    /** The value that was set, else the key's default. It is an error if there is neither. */
    public <T> T get(Key<T> key) {
        return find(key).or(key::defaultValue).orElseThrow(key::missing);
    }

    /** The value that was set, without regard to a default. It is an error if only a namesake of the key was set. */
    @SuppressWarnings("unchecked") // Only a key's own reader makes its value.
    public <T> Optional<T> find(Key<T> key) {
        T value = (T) values.get(key);
        if (value == null
                && values.keySet().stream().anyMatch(other -> other.name().equals(key.name()))) {
            throw new InvalidInputException(
                    key.name()
                            + " is set with another class's key of that name. Use the key of the class that reads these settings.");
        }
        return Optional.ofNullable(value);
    }

    @Override
    public String toString() {
        return values.toString();
    }
}
