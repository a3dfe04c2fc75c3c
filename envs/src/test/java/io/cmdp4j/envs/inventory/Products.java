package io.cmdp4j.envs.inventory;

import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Products written the way a table's row would give them. */
final class Products {
    private Products() {}

    /** Demands are separated by semicolons, and each term is a key's name, a space and its value. */
    static Product product(String name, String demands, String... terms) {
        Settings settings = Settings.defaults();
        for (String term : terms) {
            String[] parts = term.split(" ", 2);
            settings = settings.withWritten(
                    Product.KEYS.stream()
                            .filter(key -> key.name().equals(parts[0]))
                            .findFirst()
                            .orElseThrow(),
                    parts[1]);
        }
        return new Product(
                name,
                new Demand(Arrays.stream(demands.split(";", -1))
                        .map(Distribution::parse)
                        .toList()),
                settings);
    }

    static Inventory inventory(String demands, String... terms) {
        return new Inventory(product("milk", demands, terms));
    }

    static Inventory random(Random random, boolean perishes) {
        List<String> demands = new ArrayList<>();
        for (int day = random.nextBoolean() ? 7 : 1; day > 0; day--) {
            demands.add(pick(random, "0", "4", "poisson 0.2", "poisson 6", "geometric 3", "uniform 0..90"));
        }
        List<String> terms = new ArrayList<>(List.of(
                "lead_time " + pick(random, "0", "1", "3", "uniform 0..2", "1=0.5 4=0.5"),
                "issue " + pick(random, "fifo", "lifo"),
                "holding_cost " + pick(random, "0", "1"),
                "order_cost " + pick(random, "0", "20")));
        if (perishes) {
            terms.add("shelf_life " + (1 + random.nextInt(5)));
        }
        if (random.nextBoolean()) {
            terms.add("pack_size " + pick(random, "6", "25"));
        }
        if (random.nextBoolean()) {
            terms.add("max_order " + pick(random, "25", "70"));
        }
        return inventory(String.join(";", demands), terms.toArray(String[]::new));
    }

    private static String pick(Random random, String... options) {
        return options[random.nextInt(options.length)];
    }
}
