package io.cmdp4j.forecast.internal.screening;

import io.cmdp4j.forecast.internal.CalendarDays;
import io.cmdp4j.sales.internal.DailySales;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Holds a morning's sales against the run's. It walks through the days, and looks at the whole file first, then at each
 * store, and then at each series. What it holds back becomes unknown, and never counts as usual for a later day.
 */
public final class SalesScreen {
    /** So many days before the first new figure show what is usual, a whole year's events among them. */
    private static final int HISTORY = 500;

    /**
     * Where the newer sales are from.
     *
     * @param name what messages call them
     * @param hasStores whether they are of several stores
     */
    record Source(String name, boolean hasStores) {}

    private SalesScreen() {}

    /**
     * The sales up to a morning, without what is held back. It throws if they end in an accident that hits a whole file
     * or store.
     *
     * @param stored the run's own sales of the same series
     * @param origin what messages call the newer ones
     * @param findings receives what is to be said of each series
     */
    public static DailySales believed(
            DailySales stored,
            DailySales given,
            String origin,
            CalendarDays calendar,
            Acceptance accepted,
            Findings findings,
            Consumer<String> warnings) {
        NewDays days = new NewDays(stored, given, calendar, accepted, findings);
        int[] all = IntStream.range(0, given.names().size()).toArray();
        Map<String, List<Integer>> byStore = Arrays.stream(all)
                .boxed()
                .collect(Collectors.groupingBy(
                        series -> given.names().get(series).store(), LinkedHashMap::new, Collectors.toList()));
        Source source = new Source(origin, byStore.size() > 1);
        GroupScreen file = new GroupScreen(days, all, "", new Precedents());
        Precedents precedents = new Precedents();
        Turnover turnover = new Turnover();
        List<Store> stores = byStore.entrySet().stream()
                .map(store -> {
                    int[] members = store.getValue().stream()
                            .mapToInt(Integer::intValue)
                            .toArray();
                    return new Store(
                            days,
                            members,
                            turnover,
                            source.hasStores ? new GroupScreen(days, members, store.getKey(), precedents) : file);
                })
                .toList();

        int first =
                Math.max(0, Math.min(stored.days(), days.today) - given.period().of(HISTORY));
        for (int day = first; day < days.today; day++) {
            file.see(day, source, warnings);
            for (Store store : file.holdsBack() ? List.<Store>of() : stores) {
                if (store.screen != file) {
                    store.screen.see(day, source, warnings);
                }
                if (!store.screen.holdsBack() && store.open.get(day)) {
                    for (SeriesScreen series : store.series) {
                        series.see(
                                day,
                                Math.max(file.allowance(), store.screen.allowance()),
                                store.screen.isLow(),
                                store.open::get);
                    }
                }
            }
        }
        stores.forEach(store -> store.series.forEach(SeriesScreen::end));
        return days.believed;
    }

    private static final class Store {
        final GroupScreen screen;
        final List<SeriesScreen> series;

        /** The days on which it sold anything. */
        final BitSet open = new BitSet();

        Store(NewDays days, int[] members, Turnover turnover, GroupScreen screen) {
            this.screen = screen;
            series = Arrays.stream(members)
                    .mapToObj(member -> new SeriesScreen(days, member, turnover))
                    .toList();
            IntStream.range(0, days.today).forEach(day -> open.set(day, screen.total(day) > 0));
        }
    }
}
