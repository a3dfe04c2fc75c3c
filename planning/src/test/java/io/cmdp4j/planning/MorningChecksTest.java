package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cmdp4j.fixtures.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The accidents of a real week in a generated shop of three stores, whose ice sells 20 a day in summer alone. */
class MorningChecksTest {
    private static final Path CASES = TestFiles.ROOT.resolve("planning/src/test/cases/morning");
    private static final Path STOCK = CASES.resolve("stock.csv");
    private static final Path SALES = CASES.resolve("clean.csv");
    private static final LocalDate TODAY = LocalDate.of(2026, 2, 11);

    @TempDir
    static Path shared;

    @TempDir
    Path folder;

    private static Run run;
    private static Morning clean;

    @BeforeAll
    static void train() {
        run = Runs.train(
                CASES.resolve("job.yaml"),
                shared.resolve("run"),
                "training={effort: quick, iterations: 2, hidden_layers: [8]}",
                "problem.baselines=forecast-rule",
                "evaluation.periods=1000");
        clean = order(run, SALES, STOCK);
    }

    private static Morning order(Run from, Path sales, Path stock) {
        return Morning.of(from, opened -> opened.orders(Sales.read(sales), Stock.read(stock), TODAY));
    }

    private static Morning order(Path sales) {
        return order(run, sales, STOCK);
    }

    /** The north is the first store. */
    private static Order north(Morning morning, String product) {
        return morning.order(product);
    }

    private static List<String> flagged(Morning morning) {
        return morning.orders().stream()
                .filter(order -> order.attention() > 0)
                .map(order -> order.store() + "/" + order.product())
                .toList();
    }

    private static void assertAsUsual(Morning morning) {
        assertThat(morning.units())
                .zipSatisfy(
                        clean.units(),
                        (units, usual) -> assertThat(Math.abs(units - usual)).isLessThanOrEqualTo(2 + usual / 10));
    }

    /** The clean sales, with another figure in the rows whose start matches a pattern. Below 0 the row is gone. */
    private Path salesWith(String rows, LongUnaryOperator change) throws IOException {
        return TestFiles.write(
                folder,
                "new.csv",
                Files.readAllLines(SALES).stream()
                        .map(line -> {
                            int last = line.lastIndexOf(',') + 1;
                            return line.matches(rows + ".*\\d")
                                    ? line.substring(0, last) + change.applyAsLong(Long.parseLong(line.substring(last)))
                                    : line;
                        })
                        .filter(line -> !line.contains(",-"))
                        .collect(Collectors.joining("\n", "", "\n")));
    }

    private Path salesAnd(String rows) throws IOException {
        return TestFiles.write(folder, "new.csv", Files.readString(SALES) + rows);
    }

    @Test
    void aCleanMorningAsksForNothing() {
        assertThat(flagged(clean)).isEmpty();
        assertThat(north(clean, "bread").units()).isBetween(33L, 50L);
        assertThat(north(clean, "ice").units()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "one-large-sale, ice, it sold 1000 on 2026-02-10",
        "code-as-quantity, ice, it sold 400638 on 2026-02-08",
        "product-drops-out, bread, it has no sales since 2026-02-02"
    })
    void anOddSeriesIsHeldBackAndItsRowSaysSo(String name, String product, String remark) {
        Morning morning = order(CASES.resolve(name + ".csv"));

        assertAsUsual(morning);
        assertThat(flagged(morning)).containsExactly("north/" + product);
        assertThat(north(morning, product).attention()).isEqualTo(2);
        assertThat(north(morning, product).remarks().get(0)).contains(remark, "held back");
    }

    @ParameterizedTest
    @CsvSource({
        "in-grams, 1000 times their usual, another unit, 2026-01-01",
        "in-cases, in fractions, larger unit, 2026-01-01",
        "stale-with-future-row, no sales from 2026-01-21 to 2026-02-10, stale, 2026-01-21"
    })
    void aWholeFileThatIsOffIsRefusedUnlessItIsAcceptedFromItsFirstDayOn(
            String name, String finding, String cause, LocalDate first) {
        Path sales = CASES.resolve(name + ".csv");

        assertThat(Runs.refusal(() -> order(run.acceptingChanges(first.minusDays(3)), sales, STOCK)))
                .contains(name + ".csv", finding, cause, "--accept-changes " + first);
        assertThat(north(order(run.acceptingChanges(first), sales, STOCK), "bread")
                        .forecast()
                        .orElseThrow())
                .isCloseTo(
                        north(clean, "bread").forecast().orElseThrow()
                                * (name.equals("in-grams") ? 1000 : name.equals("in-cases") ? 1 / 12.0 : 1),
                        withinPercentage(30));
    }

    @Test
    void oneStoreThatIsOffIsRefusedAndAStretchThatIsOverIsHeldBack() throws IOException {
        assertThat(Runs.refusal(() -> order(salesWith("2026-02-(0[789]|10),south", units -> 2 * units))))
                .contains("in south", "multiples of 2", "twice");
        assertThat(Runs.refusal(() -> order(salesWith("2026-02-..,east", units -> -1))))
                .contains("no sales in east from 2026-02-01", "cut short");

        Morning over = order(salesWith("2026-01-1.", units -> 1000 * units));

        assertAsUsual(over);
        assertThat(over.told()).contains("from 2026-01-10 to 2026-01-19", "held back");
    }

    @Test
    void aMildChangeOfTheWholeFileIsFollowedAndStaysFlagged() throws IOException {
        Morning morning = order(salesWith("2026-(01-[23].|02-..)", units -> (units + 1) / 2));

        assertThat(flagged(morning)).hasSize(12);
        assertThat(north(morning, "bread").forecast().orElseThrow())
                .isCloseTo(north(clean, "bread").forecast().orElseThrow() / 2, withinPercentage(25));
    }

    @Test
    void aBadRowOfTheCalendarIsPassedOverOnlyWhenAskedAndALongClosingIsFlagged() throws IOException {
        Run closed = run.withCalendar(TestFiles.write(
                folder,
                "closed.csv",
                "from,to,event,product\n2026-02-11,2027-02-11,closed,milk\n2026-03-01,,sale,braed\n"));

        Morning morning = Morning.of(
                closed,
                opened -> opened.orders(Sales.read(SALES), Stock.read(STOCK).badRowsSkipped(), TODAY));

        assertThat(Runs.refusal(() -> order(closed, SALES, STOCK))).contains("line 3", "braed");
        assertThat(morning.told()).contains("braed", "passed over");
        assertThat(flagged(morning)).containsExactly("north/milk", "south/milk", "east/milk");
    }

    @Test
    void aDayWithoutSalesIsFlaggedUnlessItWasAHoliday() throws IOException {
        Path sales = salesWith("2026-02-09", units -> -1);
        Path holiday = TestFiles.write(folder, "holiday.csv", "date,event\n2026-02-09,holiday\n2026-12-31,none\n");

        assertThat(flagged(order(sales))).hasSize(12);
        assertThat(flagged(order(run.withCalendar(holiday), sales, STOCK))).isEmpty();
    }

    @Test
    void aLastDayThatWasExportedAtNoonIsHeldBack() throws IOException {
        Morning morning = order(salesWith("2026-02-10", units -> units / 3));

        assertAsUsual(morning);
        assertThat(flagged(morning)).hasSize(12);
    }

    @Test
    void rowsThatAreThereTwiceCountOnce() throws IOException {
        for (Path sales : List.of(CASES.resolve("last-days-twice.csv"), salesAnd("2026-02-10,north,bread,52\n"))) {
            Morning morning = order(sales);

            assertThat(morning.orders()).isEqualTo(clean.orders());
            assertThat(morning.told()).contains("repeated");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'2026-02-10,north,ice,4006381333931', held back",
        "'2026-02-10,north,ice,lots', line 491",
        "'2026-02-31,north,ice,3', no such day",
        "'2025-12-30,north,ice,400638', unless a figure is held back",
        "'2027-02-10,north,bread,40', lies in the future"
    })
    void oneOddRowNeverBlocksTheShop(String row, String told) throws IOException {
        Morning morning = order(salesAnd(row + "\n"));

        assertAsUsual(morning);
        assertThat(morning.told()).contains(told);
    }

    @Test
    void aSurgeIsFollowedFromItsSecondDayAndMovesNoOtherOrder() throws IOException {
        double usual = north(clean, "milk").forecast().orElseThrow();
        Morning first = order(salesWith("2026-02-10,north,milk", units -> 8 * units));
        Morning later = order(salesWith("2026-02-(0[6-9]|10),north,milk", units -> 8 * units));

        assertAsUsual(first);
        assertThat(north(later, "milk").forecast().orElseThrow()).isBetween(5 * usual, 10 * usual);
        assertThat(flagged(later)).containsExactly("north/milk");
        assertThat(north(later, "milk").attention()).isEqualTo(1);
        assertThat((double) north(later, "bread").units())
                .isCloseTo((double) north(clean, "bread").units(), withinPercentage(15));
    }

    @Test
    void aSeriesInAnotherUnitIsNeverConfirmedByItself() throws IOException {
        Morning morning = order(salesWith("2026-..-..,north,bread", units -> 1000 * units));

        assertThat(north(morning, "bread").units()).isBetween(25L, 60L);
        assertThat(north(morning, "bread").remarks().get(0)).contains("41 such figures", "--accept-changes 2026-01-01");
    }

    @Test
    void aNewProductMaySellFourTimesAsMuchAsTheBest() throws IOException {
        Path stock = TestFiles.write(folder, "stock.csv", Files.readString(STOCK) + "north,bun,0,,\n");

        Morning morning = order(
                run, salesAnd("2026-02-08,north,bun,450\n2026-02-09,north,bun,480\n2026-02-10,north,bun,430\n"), stock);

        assertThat(morning.order("bun").forecast().orElseThrow()).isBetween(300.0, 700.0);
    }

    @Test
    void aReturningSeasonAndAReopenedStoreAreFollowedAtOnce() throws IOException {
        assertThat(north(order(salesAnd("2026-02-09,north,ice,18\n2026-02-10,north,ice,22\n")), "ice")
                        .units())
                .isBetween(15L, 60L);

        Morning reopened = order(salesWith("2026-(01-[123].|02-0[1-7]),north", units -> -1));

        assertThat(north(reopened, "bread").units()).isBetween(25L, 70L);
    }

    @Test
    void aProductThatFellSilentDoesNotCloseItsStore() throws IOException {
        Order bread = north(order(salesWith("2026-(01-2[7-9]|01-3.|02-..),north,bread", units -> -1)), "bread");
        Order accepted =
                north(order(run.acceptingChanges(TODAY), CASES.resolve("product-drops-out.csv"), STOCK), "bread");

        assertThat(List.of(bread, accepted)).allSatisfy(order -> {
            assertThat(order.units()).isZero();
            assertThat(String.join("; ", order.remarks()))
                    .contains("until it sells again")
                    .doesNotContain("store");
        });
        assertThat(bread.attention()).isEqualTo(3);
    }

    @Test
    void stockThatCannotBeIsEstimatedOrRefused() throws IOException {
        Morning morning = order(run, SALES, CASES.resolve("stock-code-as-quantity.csv"));
        Path grams =
                TestFiles.write(folder, "grams.csv", Files.readString(STOCK).replace(",2026", "000,2026"));
        Path one = TestFiles.write(folder, "one.csv", Files.readString(STOCK) + "north,milk,30,2026-02-12,\n");

        assertThat(flagged(morning)).containsExactly("north/bread");
        assertThat(north(morning, "bread").units()).isBetween(25L, 70L);
        assertThat(north(morning, "bread").remarks().get(0)).contains("400638", "estimate");
        assertThat(Runs.refusal(() -> order(run, SALES, CASES.resolve("stock-twice.csv"))))
                .contains("twice", "lines 2 and 17");
        assertThat(Runs.refusal(() -> order(run, SALES, grams))).contains("grams.csv", "another unit");
        assertThat(north(order(run, SALES, one), "milk").remarks().get(0)).contains("lines 3 and 17");
    }

    @Test
    void aCalendarCountsOnceAndYieldsToTheSales() {
        Morning twice = order(run.withCalendar(CASES.resolve("calendar-twice.csv")), SALES, STOCK);
        Morning unseen = order(run.withCalendar(CASES.resolve("calendar-did-not-happen.csv")), SALES, STOCK);

        assertThat(north(twice, "bread").forecast().orElseThrow())
                .isCloseTo(2 * north(clean, "bread").forecast().orElseThrow(), withinPercentage(1));
        assertAsUsual(unseen);
        assertThat(north(unseen, "bread").remarks().get(0)).contains("roadworks", "-99%", "believed");
        assertThat(Runs.refusal(() -> order(run.withCalendar(CASES.resolve("calendar-bare-40.csv")), SALES, STOCK)))
                .contains("line 2", "40%", "x40");
    }

    @Test
    void anEffectThatTrainingsOwnSalesContradictIsToldOf() {
        assertThat(Runs.notes(
                        CASES.resolve("job.yaml"),
                        "problem.calendar=[{from: 2025-12-01, to: 2025-12-10, event: works, effect: -90%}]"))
                .contains("works from 2025-12-01 was to change demand by -90%");
    }

    @Test
    void aLargeOrderWithAKnownCauseIsOnlyFlaggedAndOneWithoutIsCapped() throws IOException {
        Path fair = TestFiles.write(folder, "fair.csv", "date,event,product,effect\n2026-02-12,fair,bread,x40\n");
        Order known = north(order(run.withCalendar(fair), SALES, STOCK), "bread");
        // Too few units to tell that it did not happen, yet the forecast takes them for a thousand times as many.
        Path works = TestFiles.write(
                folder, "works.csv", "date,event,store,product,effect\n2026-02-10,works,north,ice,x0.001\n");
        Order capped = north(order(run.withCalendar(works), salesAnd("2026-02-10,north,ice,9\n"), STOCK), "ice");

        assertThat(known.units()).isGreaterThan(1000);
        assertThat(known.attention()).isEqualTo(1);
        assertThat(known.remarks().get(0)).contains("the calendar states 40 times");
        assertThat(capped.units()).isBetween(1L, 250L);
        assertThat(capped.attention()).isEqualTo(3);
        assertThat(String.join("; ", capped.remarks())).contains("capped");
    }

    @Test
    void ofNewTermsForAKnownProductALastDayIsObeyedAndAnyOtherIsWarnedOf() throws IOException {
        Path terms = TestFiles.write(
                folder,
                "terms.csv",
                "product,pack_size,shelf_life,order_cost,last_day\nbread,12,3,0,\nmilk,1,3,,\nsalad,,,,2026-02-11\n");

        Morning morning = Morning.of(
                run,
                opened -> opened.orders(Sales.read(SALES), Stock.read(STOCK).withNewProducts(terms), TODAY));

        assertThat(flagged(morning)).containsExactly("north/bread", "south/bread", "east/bread");
        assertThat(north(morning, "salad").whyNone()).contains("past its last_day");
        assertThat(morning.told()).contains("gives it pack_size 12, but");
    }
}
