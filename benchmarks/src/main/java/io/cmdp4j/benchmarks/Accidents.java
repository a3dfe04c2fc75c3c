package io.cmdp4j.benchmarks;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.Order;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What {@code order} makes of {@link RandomAccident}s, against the same morning without them. */
final class Accidents {
    private static final int IN_EACH_SHOP = 20;

    /** The worst that happens to any row. */
    enum Outcome {
        /** There are no orders, but an error. */
        REFUSED,
        /** A row asks for attention, and so does each that moves by more than a tenth. */
        FLAGGED,
        /** None does either. */
        HARMLESS,
        /**
         * The rows that it touches are flagged or stay, but another moves by more, through the prices that all share.
         */
        OTHERS_MOVE,
        /** Short of that, a row moves by more without asking, but only by a pack, as rounding may. */
        ONE_PACK,
        /** One moves by more than that without asking. */
        MISSED
    }

    record Trial(String kind, Outcome outcome, String description) {}

    private Accidents() {}

    static void run(List<String> arguments) {
        int shops = (arguments.isEmpty() ? 2000 : Integer.parseInt(arguments.get(0))) / IN_EACH_SHOP;
        int from = arguments.size() < 2 ? 0 : Integer.parseInt(arguments.get(1));
        List<Trial> trials = Parallel.map(
                        shops, shop -> inShop((long) from + shop, IN_EACH_SHOP, Path.of("target/benchmarks/accidents")))
                .stream()
                .flatMap(List::stream)
                .toList();
        Benchmarks.header(Stream.concat(
                        Stream.of("accident"), Arrays.stream(Outcome.values()).map(Words::lowerCase))
                .toArray(String[]::new));
        Map<String, List<Trial>> kinds =
                trials.stream().collect(Collectors.groupingBy(Trial::kind, TreeMap::new, Collectors.toList()));
        kinds.forEach(Accidents::row);
        row("all", trials);
        trials.stream()
                .filter(trial -> trial.outcome == Outcome.MISSED || trial.outcome == Outcome.OTHERS_MOVE)
                .forEach(trial -> System.out.println(trial.description));
    }

    private static void row(String kind, List<Trial> trials) {
        Benchmarks.row(Stream.concat(
                        Stream.of(kind),
                        Arrays.stream(Outcome.values())
                                .map(outcome -> String.valueOf(trials.stream()
                                        .filter(trial -> trial.outcome == outcome)
                                        .count())))
                .toArray());
    }

    /** So many accidents in one shop, each on its own. */
    static List<Trial> inShop(long seed, int count, Path folder) {
        RandomShop shop = new RandomShop(seed, folder);
        List<Order> clean = shop.orders(shop.clean);
        SplittableRandom random = new SplittableRandom(~seed);
        List<Trial> trials = new ArrayList<>();
        while (trials.size() < count) {
            RandomAccident accident = new RandomAccident(shop, random);
            if (!accident.morning.equals(shop.clean)) {
                trials.add(trial(shop, clean, accident, "shop " + seed + ", " + accident.description));
            }
        }
        return trials;
    }

    private static Trial trial(RandomShop shop, List<Order> clean, RandomAccident accident, String description) {
        List<Order> orders;
        try {
            orders = shop.orders(accident.morning);
        } catch (InvalidInputException e) {
            return new Trial(accident.kind, Outcome.REFUSED, description);
        }
        int[] moved = IntStream.range(0, clean.size())
                .filter(row -> orders.get(row).attention() == 0
                        && Math.abs(orders.get(row).packs() - clean.get(row).packs())
                                > clean.get(row).packs() / 10.0)
                .toArray();
        int[] far = Arrays.stream(moved)
                .filter(row -> Math.abs(orders.get(row).packs() - clean.get(row).packs()) > 1)
                .toArray();
        boolean flagged = orders.stream().anyMatch(order -> accident.touches(order) && order.attention() > 0);
        Outcome outcome;
        if (moved.length == 0) {
            outcome = flagged ? Outcome.FLAGGED : Outcome.HARMLESS;
        } else if (flagged && Arrays.stream(moved).noneMatch(row -> accident.touches(orders.get(row)))) {
            outcome = Outcome.OTHERS_MOVE;
        } else {
            outcome = Arrays.stream(far).anyMatch(row -> !flagged || accident.touches(orders.get(row)))
                    ? Outcome.MISSED
                    : Outcome.ONE_PACK;
        }
        return new Trial(
                accident.kind,
                outcome,
                description + ": "
                        + Arrays.stream(far)
                                .mapToObj(row -> orders.get(row) + " for "
                                        + clean.get(row).units())
                                .toList());
    }
}
