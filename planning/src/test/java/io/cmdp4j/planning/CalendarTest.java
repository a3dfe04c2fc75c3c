package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.fixtures.PromotingShop;
import io.cmdp4j.fixtures.TestFiles;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import java.io.IOException;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Orders and backtests of the {@link PromotingShop}. */
class CalendarTest {

    @TempDir
    static Path shop;

    @TempDir
    Path folder;

    private static Path job;
    private static Path run;

    @BeforeAll
    static void train() throws IOException {
        job = PromotingShop.write(shop);
        run = shop.resolve("run");
        Runs.train(job, run);
    }

    @Test
    void anEventsEffectIsLearnedForItsProductAlone() throws IOException {
        List<BacktestRow> promoted = BacktestRow.of(run).stream()
                .filter(row ->
                        PromotingShop.isPromoted((int) ChronoUnit.DAYS.between(PromotingShop.date(0), row.date())))
                .toList();

        for (String series : List.of("bun", "tart")) {
            List<BacktestRow> own =
                    promoted.stream().filter(row -> row.series().equals(series)).toList();
            assertThat(BacktestRow.sum(own, BacktestRow::forecast) / BacktestRow.sum(own, BacktestRow::demand))
                    .isBetween(0.75, 1.3);
        }

        assertThat(run.resolve("report.html")).content().contains("promotion");
    }

    @Test
    void nothingIsForecastOrDeliveredOnAClosedDay() throws IOException {
        assertThat(BacktestRow.of(run))
                .filteredOn(row -> row.date().equals(PromotingShop.date(184)))
                .hasSize(2)
                .allMatch(row -> row.forecast() == 0 && row.waste() == 0);
        assertThat(BacktestRow.of(run))
                .filteredOn(row -> row.date().equals(PromotingShop.date(183)))
                .allMatch(row -> row.order() == 0);
    }

    @Test
    void aNewerCalendarChangesTheOrder() throws IOException {
        double usual = bunsWith("none,");

        assertThat(bunsWith("closed,")).isZero();
        assertThat(bunsWith("promotion,") / usual).isBetween(1.6, 2.4);
        assertThat(bunsWith("street fair,+200%") / usual).isBetween(2.6, 3.4);
    }

    private double bunsWith(String eventAndEffect) throws IOException {
        Path calendar = TestFiles.write(
                folder,
                "newer.csv",
                "date,event,effect\n" + PromotingShop.date(PromotingShop.DAYS + 1) + "," + eventAndEffect + "\n");
        return Run.open(run)
                .withCalendar(calendar)
                .orders(Stock.of(List.of()).missingAsEmpty(), PromotingShop.date(PromotingShop.DAYS))
                .get(0)
                .units();
    }

    @Test
    void aCalendarThatEndsBeforeTheOrderArrivesIsNamed() {
        assertThat(Morning.bare(Run.open(run), PromotingShop.date(PromotingShop.DAYS))
                        .told())
                .contains("calendar ends on " + PromotingShop.date(192), "--calendar");
    }

    @Test
    void aSaleOnAClosedDayIsNamed() throws IOException {
        Path calendar =
                TestFiles.write(folder, "bad.csv", "from,to,event,store,product\n2025-02-01,2025-02-01,closed,,\n");

        assertThat(Runs.refusal(() -> Job.read(job, "problem.calendar=" + calendar)))
                .containsPattern("bad.csv line 2.*2025-02-01 is marked closed, but bun sold");
    }

    @Test
    void aBareFactorIsAskedAboutInAJobButReadsBackFromARunFolder() throws IOException {
        String calendar = "problem.calendar=[{date: 2025-12-01, event: fair, effect: %s}]";
        ResolvedJob resolved = Job.read(job, calendar.formatted("x40")).resolved();
        Path stored = TestFiles.write(folder, "job.json", resolved.resolved().toString());

        assertThat(Runs.refusal(() -> Job.read(job, calendar.formatted("40")))).contains("row 1", "40%", "x40");
        assertThat(stored).content().contains("\"effect\":\"40\"");
        assertThat(Job.read(stored).resolved().resolved().at("/problem/calendar"))
                .isEqualTo(resolved.resolved().at("/problem/calendar"));
    }

    @Test
    void aJobWithAnUnknownRegionIsRefused() {
        assertThat(Runs.refusal(() -> Job.read(job, "problem.holidays=DE-XX"))).contains("DE-XX", "region");
    }
}
