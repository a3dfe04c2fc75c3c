package io.cmdp4j.planning.internal.learning;

import io.cmdp4j.planning.internal.forecast.Forecasts;
import io.cmdp4j.planning.internal.job.ForecastInput;
import io.cmdp4j.planning.internal.sales.DailySales;
import io.cmdp4j.planning.internal.sales.SeriesName;
import io.cmdp4j.planning.internal.steering.Assortment;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Divides the fitted days: most for tuning rules and training the network, and the rest for choosing between them. */
public final class HistorySplit {
    /** Older days say little that these do not. */
    private static final int MOST_WEEKS = 156;

    /** Of each ten weeks, the last two are kept for choosing. */
    private static final int CYCLE = 10;

    private static final int KEPT = 2;
    private static final int FEWEST_KEPT_WEEKS = 4;

    /** The days for which a standing order is tuned, and on which policies are simulated. */
    private static final int RECENT_WEEKS = 26;

    private final Assortment assortment;
    private final Forecasts forecasts;
    private final int end;
    private final int weeks;

    /** The split of a job's fitted days. It never sees a later sale. */
    public static HistorySplit of(Assortment assortment, ForecastInput input) {
        return new HistorySplit(assortment, input.sales(), input.fittedDays(), input.recentDays());
    }

    private HistorySplit(Assortment assortment, DailySales sales, int end, int mostDays) {
        this.assortment = assortment;
        this.end = end;
        weeks = Math.min(MOST_WEEKS, Math.min(end, mostDays) / 7);
        forecasts = assortment.forecast(sales.before(end).before(end + 7));
    }

    /** The forecasts from the fitted days, up to a week beyond them. */
    public Forecasts forecasts() {
        return forecasts;
    }

    /** The day after the last that is fitted. */
    public int end() {
        return end;
    }

    /** The first of the recent days, which are whole weeks. A history too short for one has the week after it. */
    public int firstRecentDay() {
        return end - 7 * Math.max(0, Math.min(RECENT_WEEKS, Math.min(weeks, end / 7 - 1)));
    }

    /** The day after the last of them. */
    public int endOfRecentDays() {
        return Math.max(end, firstRecentDay() + 7);
    }

    /** A series' demand, with the errors of all its days. */
    public DemandModel demand(int series) {
        return new DemandModel(forecasts, series, Arrays.stream(days(series, ago -> true)));
    }

    /** The days to fit on. A series that has not sold yet borrows them, as it may start at any time. */
    TrainingDays fitting(int series) {
        int source = hasSold(series) ? series : lender(series);
        boolean splits = isSplit(source);
        return on(series, source, days(source, ago -> !splits || ago % CYCLE >= KEPT));
    }

    /** The days to choose on, if there are enough. */
    Optional<TrainingDays> choosing(int series) {
        return Optional.of(series).filter(this::isSplit).map(own -> on(own, own, days(own, ago -> ago % CYCLE < KEPT)));
    }

    TrainingDays recent(int series) {
        return on(series, series, days(series, ago -> ago < RECENT_WEEKS));
    }

    private boolean hasSold(int series) {
        return Arrays.stream(forecasts.sales().sold().get(series)).anyMatch(units -> units > 0);
    }

    private boolean isSplit(int series) {
        return days(series, ago -> ago % CYCLE < KEPT).length >= 7 * FEWEST_KEPT_WEEKS;
    }

    private TrainingDays on(int series, int source, int[] days) {
        return new TrainingDays(
                assortment.models().get(series),
                forecasts,
                source,
                days.length > 0 ? days : IntStream.range(end, end + 7).toArray());
    }

    /** The days of some weeks, counted back from the end. The series must have had a week on sale before each. */
    private int[] days(int series, IntPredicate weeksAgo) {
        return IntStream.range(0, weeks)
                .map(week -> weeks - 1 - week)
                .filter(weeksAgo)
                .map(ago -> end - 7 * ago - 7)
                .filter(first ->
                        first >= 7 && forecasts.level(series, first - 6) > 0 && forecasts.level(series, first) > 0)
                .flatMap(first -> IntStream.range(first, first + 7))
                .toArray();
    }

    /** Of the same product in other stores or, failing that, of all series: the one in the middle by size. */
    private int lender(int series) {
        List<SeriesName> names = forecasts.sales().names();
        List<Integer> selling = IntStream.range(0, names.size())
                .filter(other -> forecasts.level(other, end) > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(other -> forecasts.level(other, end)))
                .toList();
        List<Integer> alike = selling.stream()
                .filter(other ->
                        names.get(other).product().equals(names.get(series).product()))
                .toList();
        List<Integer> lenders = alike.isEmpty() ? selling : alike;
        return lenders.isEmpty() ? series : lenders.get(lenders.size() / 2);
    }
}
