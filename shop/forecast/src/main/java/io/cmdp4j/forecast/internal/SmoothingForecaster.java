package io.cmdp4j.forecast.internal;

import io.cmdp4j.core.internal.Words;
import io.cmdp4j.sales.internal.DailySales;
import io.cmdp4j.sales.internal.Period;
import io.cmdp4j.sales.internal.SeriesName;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The forecasters that smooth each series' level, and move it by signals whose weights all series learn together. */
public enum SmoothingForecaster implements Forecaster {
    /** That of every run which names none. */
    SMOOTHING_1,
    /**
     * The same, moved by a {@link QuickLevel} and by {@link SeriesDrivers}. It tells more holidays apart: see
     * {@link EventIndex}.
     */
    SMOOTHING_2;

    /** So many series are enough to learn what all have in common. */
    static final int PANEL = 200;

    @Override
    public String id() {
        return Words.lowerCase(this).replace('_', '-');
    }

    @Override
    public Forecasts forecast(
            DailySales sales,
            KnownAhead known,
            IntUnaryOperator horizons,
            IntToDoubleFunction resolutions,
            int teaching) {
        List<SeriesName> names = sales.names();
        List<String> drivers = known.drivers().names();
        EventIndex events = new EventIndex(known.calendar(), sales, this == SMOOTHING_1);
        DailySales counted = counted(sales, resolutions);
        ClosedDays closed = new ClosedDays(counted, known.lives(), events);
        List<SeriesFacts> facts = IntStream.range(0, names.size())
                .mapToObj(series -> new SeriesFacts(
                        horizons.applyAsInt(series),
                        resolutions.applyAsDouble(series),
                        closed.of(series),
                        events.of(names.get(series)),
                        known.lives().get(series),
                        drivers.stream()
                                .map(driver -> known.drivers().of(driver, names.get(series)))
                                .toList()))
                .toList();
        int[] panel = SeriesName.sample(names.subList(0, teaching), PANEL);
        return new Forecasts(
                sales,
                facts,
                0,
                events.names(),
                new CommonSignals(
                        sales.only(panel),
                        Arrays.stream(panel).mapToObj(facts::get).toList(),
                        known.firstUnflagged(),
                        drivers,
                        // A week's jump is mostly a promotion that is over, and following it costs.
                        this != SMOOTHING_1 && sales.period() == Period.DAY));
    }

    /** The sales with each series counted in its resolution. */
    static DailySales counted(DailySales sales, IntToDoubleFunction resolutions) {
        return new DailySales(
                sales.firstDay(),
                sales.period(),
                sales.names(),
                IntStream.range(0, sales.names().size())
                        .mapToObj(series ->
                                SeriesForecaster.counted(sales.sold().get(series), resolutions.applyAsDouble(series)))
                        .toList(),
                sales.soldOut(),
                sales.zeroDays());
    }
}
