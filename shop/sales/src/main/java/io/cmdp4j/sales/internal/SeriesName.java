package io.cmdp4j.sales.internal;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.sales.internal.table.Table;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What is planned by itself: a product, or one store's product.
 *
 * @param store the store; empty if the job has no stores
 * @param product the product
 */
public record SeriesName(String store, String product) implements Serializable {
    /** What the column of stores is called in our own tables. */
    public static final String STORE = "store";

    /** The one name by which policies, limits and messages know it. */
    public String id() {
        return store.isEmpty() ? product : store + "/" + product;
    }

    /** Whether any of some series belongs to a store. */
    public static boolean haveStores(List<SeriesName> series) {
        return series.stream().anyMatch(name -> !name.store().isEmpty());
    }

    /** The rising indices of so many of some series at most. They are drawn by their names, whatever they sell. */
    public static int[] sample(List<SeriesName> series, int most) {
        long[] draws = series.stream()
                .mapToLong(name -> RandomStream.of(0, "sample", name.id(), 0).nextLong())
                .toArray();
        return IntStream.range(0, draws.length)
                .boxed()
                .sorted(Comparator.comparingLong(index -> draws[index]))
                .limit(most)
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
    }

    /** The columns that name a series in a table. */
    public static Stream<String> header(boolean stores) {
        return new SeriesName(STORE, "product").cells(stores);
    }

    /** Its cells in those columns. */
    public Stream<String> cells(boolean stores) {
        return stores ? Stream.of(store, product) : Stream.of(product);
    }

    /** The name as it is compared, whatever its letter case. */
    public String key() {
        return Table.key(store) + "\n" + Table.key(product);
    }
}
