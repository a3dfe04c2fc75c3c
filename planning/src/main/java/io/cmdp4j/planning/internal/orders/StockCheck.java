package io.cmdp4j.planning.internal.orders;

import io.cmdp4j.core.internal.Words;
import io.cmdp4j.forecast.internal.screening.Acceptance;
import io.cmdp4j.forecast.internal.screening.Attention;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Finds a stock table that is off for a whole store at once. */
final class StockCheck {
    /** That takes this share of a store's products, and so many. */
    private static final double NEARLY_ALL = 0.75;

    private static final int FEWEST_PRODUCTS = 2;

    /**
     * A store has little below this share of what the policy's own orders would have left, if that is so many units.
     */
    private static final double LITTLE = 0.1;

    private static final double FEWEST_UNITS = 30;

    /** It has much above this multiple. */
    private static final double MUCH = 4;

    private StockCheck() {}

    /**
     * Throws if a store's stock is in another unit, and marks the shelves of one that has next to nothing, or much too
     * much.
     */
    static void ofWholeStores(List<OrderCheck> checks, OrderRequest request) {
        if (!request.accepted().covers(request.date())) {
            checks.stream()
                    .filter(check -> check.shelf.isListed())
                    .collect(Collectors.groupingBy(OrderCheck::store, LinkedHashMap::new, Collectors.toList()))
                    .forEach((store, own) -> check(store.isEmpty() ? "" : " in " + store, own, request));
        }
    }

    private static void check(String where, List<OrderCheck> checks, OrderRequest request) {
        List<OrderCheck> stocked =
                checks.stream().filter(check -> check.counted() > 0).toList();
        double counted = checks.stream().mapToDouble(OrderCheck::counted).sum();
        double expected = checks.stream().mapToDouble(OrderCheck::expected).sum();
        boolean odd = expected >= FEWEST_UNITS
                && (counted < LITTLE * expected
                        || nearlyAll(stocked, check -> check.counted() > MUCH * check.expected()))
                && checks.size() >= FEWEST_PRODUCTS;
        boolean tooMuch = nearlyAll(stocked, check -> check.excess() > OrderCheck.IMPOSSIBLE_STOCK);
        if (tooMuch || nearlyAll(stocked, OrderCheck::hasOddFraction)) {
            throw Acceptance.refusal(
                    request.stock().name() + ": nearly all stock" + where
                            + (tooMuch
                                    ? " is far more than could be sold"
                                    : " is in fractions, but the sales are whole")
                            + ", such as " + Words.rounded(stocked.get(0).counted(), 15) + " of "
                            + stocked.get(0).shelf.name()
                            + ". It is likely in another unit. Give it in that of the sales.",
                    request.date());
        }
        if (odd) {
            checks.stream()
                    .filter(check -> check.expected() != check.counted())
                    .forEach(check -> check.shelf.remark(Attention.UNUSUAL.to("all stock and open orders" + where
                            + " come to " + Words.rounded(counted, 6) + ", where about "
                            + Words.rounded(expected, 2)
                            + " were to be expected, and the order rests on that")));
        }
    }

    private static boolean nearlyAll(List<OrderCheck> checks, Predicate<OrderCheck> test) {
        return checks.stream().filter(test).count() >= Math.max(FEWEST_PRODUCTS, NEARLY_ALL * checks.size());
    }
}
