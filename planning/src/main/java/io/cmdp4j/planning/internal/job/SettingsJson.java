package io.cmdp4j.planning.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.replenishment.internal.stock.Packs;
import io.cmdp4j.trainers.internal.storage.Json;
import java.util.List;

/** Settings as a job file would state them. */
final class SettingsJson {
    private SettingsJson() {}

    /** Adds the keys that are set to an object, and returns it. */
    static ObjectNode into(ObjectNode target, Settings settings, List<Key<?>> keys) {
        keys.forEach(key -> settings.find(key).ifPresent(value -> target.set(key.name(), written(key, value))));
        return target;
    }

    /** A key's value. A pack of 6 is written as 6, since jobs are compared as they are written. */
    static JsonNode written(Key<?> key, Object value) {
        return Packs.KEYS.contains(key) && value instanceof Double amount && amount == Math.rint(amount)
                ? of(amount.intValue())
                : of(value);
    }

    static JsonNode of(Object value) {
        if (value instanceof List<?> elements) {
            return Json.tree(elements.stream().map(SettingsJson::of).toList());
        }
        if (value instanceof Enum<?> constant) {
            return Json.tree(Words.lowerCase(constant));
        }
        return Json.tree(value instanceof Number || value instanceof Boolean ? value : value.toString());
    }
}
