package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.Settings;
import io.cmdp4j.forecast.internal.Forecaster;
import io.cmdp4j.forecast.internal.KnownAhead;
import io.cmdp4j.replenishment.internal.policy.RuleKind;
import io.cmdp4j.sales.internal.DailySales;
import java.util.List;
import java.util.Optional;

/**
 * What a job with {@code demand_model: forecast} plans from.
 *
 * @param sales every day's sales, the held-out ones included
 * @param forecaster what forecasts them
 * @param known the calendar, and each series' life
 * @param fittedDays how many of those days come before any that are held out
 * @param recentDays how many of the latest fitted days training may use
 * @param terms each series' terms, as they were stated
 * @param baselines the rules to compare against, the simplest first
 * @param reading the keys that say how a sales file is read, for newer ones
 * @param codePage the code page of such a file, if one was stated
 */
public record ForecastInput(
        DailySales sales,
        Forecaster forecaster,
        KnownAhead known,
        int fittedDays,
        int recentDays,
        List<Settings> terms,
        List<RuleKind> baselines,
        Settings reading,
        Optional<String> codePage) {
    /** The same with another forecaster, and only some of its baselines. */
    public ForecastInput with(Forecaster other, List<String> ids) {
        List<RuleKind> some =
                baselines.stream().filter(kind -> ids.contains(kind.id())).toList();
        return new ForecastInput(sales, other, known, fittedDays, recentDays, terms, some, reading, codePage);
    }

    /** Whether there are days for a backtest. */
    public boolean holdsOut() {
        return fittedDays < sales.days();
    }
}
