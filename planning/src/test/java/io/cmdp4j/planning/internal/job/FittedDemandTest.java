package io.cmdp4j.planning.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.Settings;
import io.cmdp4j.envs.inventory.Demand;
import io.cmdp4j.envs.inventory.Inventory;
import io.cmdp4j.envs.inventory.Product;
import io.cmdp4j.planning.Job;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The fixed demand that a job gets from its sales. */
class FittedDemandTest {
    private static final LocalDate MONDAY = LocalDate.of(2025, 3, 3);

    @TempDir
    Path folder;

    /** Three weeks in which tea sells 1 to 6 from Monday to Saturday. Sundays and the second Tuesday are closed. */
    private static String sales(String datePattern, String separator) {
        StringBuilder text = new StringBuilder(String.join(separator, "Date", "tea", "crème") + "\n");
        for (int day = 0; day < 21; day++) {
            int sold = day == 8 ? 0 : (day + 1) % 7;
            text.append(String.join(
                            separator,
                            MONDAY.plusDays(day).format(DateTimeFormatter.ofPattern(datePattern, Locale.US)),
                            "" + sold,
                            "0")
                    + "\n");
        }
        return text.toString();
    }

    private Path job(byte[] sales) throws IOException {
        Files.write(folder.resolve("sales.csv"), sales);
        return Files.writeString(folder.resolve("job.yaml"), "problem: {type: inventory, sales: sales.csv}");
    }

    @ParameterizedTest
    @CsvSource({
        "yyyy-MM-dd, ',', UTF-8",
        "dd.MM.yyyy, ;, windows-1252",
        "M/d/yy, '\t', UTF-16",
        "dd/MM/yyyy, |, UTF-16LE",
        "d MMM yyyy, ',', UTF-8",
    })
    void demandIsFittedByWeekdayWithoutTheClosedDays(String dates, String separator, String encoding)
            throws IOException {
        ResolvedJob job =
                ResolvedJob.read(job(("Sales report\n\n" + sales(dates, separator)).getBytes(encoding)), List.of());
        Inventory tea = (Inventory) job.problem().environments().get(0);
        assertThat(tea.product().demand().days())
                .extracting(day -> (double) (float) day.mean())
                .containsExactly(1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 0.0);
        assertThat(job.problem().environments().get(1).name()).isEqualTo("crème");
        assertThat(String.join("\n", job.notes())).contains("4 days", "2025-03-11", "closed", "no demand for crème");
    }

    @Test
    void daysWithoutSalesCountWhenTheUserSaysSo() throws IOException {
        Path job = job(sales("yyyy-MM-dd", ",").getBytes(StandardCharsets.UTF_8));
        List<? extends JsonNode> products =
                ResolvedJob.read(job, List.of("problem.zero_days=open")).products();
        assertThat(products.get(0).get("mean_demand").asDouble()).isCloseTo(61.0 / 21, within(1e-8));
    }

    private Path daily(int days, IntUnaryOperator sold) throws IOException {
        return job(("date,tea,bread\n"
                        + IntStream.range(0, days)
                                .mapToObj(day -> MONDAY.plusDays(day) + "," + sold.applyAsInt(day) + ",1\n")
                                .collect(Collectors.joining()))
                .getBytes(StandardCharsets.UTF_8));
    }

    private static Product first(ResolvedJob job) {
        return ((Inventory) job.problem().environments().get(0)).product();
    }

    @Test
    void aSparseHistoryIsSmoothedAndKeepsItsMean() throws IOException {
        Demand demand = first(ResolvedJob.read(daily(56, day -> day == 3 || day == 19 || day == 36 ? 4 : 0), List.of()))
                .demand();

        assertThat(demand.mean()).isCloseTo(12.0 / 56, within(1e-9));
        assertThat(demand.days()).allSatisfy(day -> {
            assertThat(day.mean()).isBetween(0.1, 0.35);
            assertThat(day.probability(1)).isPositive();
            assertThat(day.probability(5)).isPositive();
        });
    }

    @Test
    void aLongHistoryKeepsItsShape() throws IOException {
        Distribution monday = first(ResolvedJob.read(
                        daily(1400, day -> 100 * (day % 7) + (day % 2 == 0 ? 10 : 30)), List.of()))
                .demand()
                .days()
                .get(0);

        assertThat(monday.probability(10) + monday.probability(30)).isBetween(0.97, 0.99);
        assertThat(monday.max()).isGreaterThan(30);
        assertThat(Distribution.parse(monday.toString())).isEqualTo(monday);
    }

    @Test
    void aTrendIsToldAndARecentWindowFollowsIt() throws IOException {
        Path job = daily(364, day -> day < 273 ? 10 : 20);
        ResolvedJob recent = ResolvedJob.read(job, List.of("problem.recent_days=91"));

        assertThat(String.join("\n", ResolvedJob.read(job, List.of()).notes()))
                .contains("tea (+60%)", "recent_days")
                .doesNotContain("bread (+");
        assertThat(first(recent).demand().mean()).isCloseTo(20, within(1e-8));
        assertThat(String.join("\n", recent.notes()))
                .doesNotContain("tea (+", "recent_days")
                .containsOnlyOnce("set problem.demand_model to forecast");
        assertThat(ResolvedJob.read(job, List.of("problem.demand_model=fixed")).notes())
                .noneMatch(note -> note.contains("stay as it was"));
    }

    @Test
    void demandInTheThousandsGetsAFewRoundOrderSizes() throws IOException {
        Settings terms = first(ResolvedJob.read(daily(140, day -> 3000 + day * 7919 % 1500), List.of()))
                .terms();

        assertThat(terms.get(Product.PACK_SIZE)).isIn(120, 150, 200);
        assertThat(terms.get(Product.MAX_ORDER) / terms.get(Product.PACK_SIZE)).isBetween(30, 40);
    }

    @Test
    void aCodePageCanBeNamedAndAStrayByteDoesNotSpoilUnicode() throws IOException {
        Path job = job("date,chléb žitný,řízek\n2025-01-01,1,2\n".getBytes("windows-1250"));
        assertThat(ResolvedJob.read(job, List.of("problem.encoding=windows-1250"))
                        .problem()
                        .has("řízek"))
                .isTrue();

        byte[] mixed = "date,crème,brûlée,note\n2025-01-01,1,2,?\n".getBytes(StandardCharsets.UTF_8);
        mixed[mixed.length - 2] = (byte) 0xE9;
        assertThat(ResolvedJob.read(job(mixed), List.of()).problem().has("brûlée"))
                .isTrue();
    }

    @Test
    void aProductThatStartsLateIsFittedFromThen() throws IOException {
        String sales = "date,tea,new,rare\n"
                + IntStream.range(0, 140)
                        .mapToObj(day -> MONDAY.plusDays(day) + ",1," + (day < 70 ? 0 : 4) + ","
                                + (day == 50 || day == 120 ? 7 : 0) + "\n")
                        .collect(Collectors.joining());

        ResolvedJob job = ResolvedJob.read(job(sales.getBytes(StandardCharsets.UTF_8)), List.of());

        assertThat(job.products().get(1).get("mean_demand").asDouble()).isCloseTo(4, within(1e-8));
        assertThat(job.products().get(2).get("mean_demand").asDouble()).isCloseTo(0.1, within(1e-8));
        assertThat(String.join("\n", job.notes())).contains("new (2025-05-12)");
    }

    @Test
    void aShortHistoryGivesItsMean() throws IOException {
        Path job = job("date,tea\n2025-01-01,800\n2025-01-02,\"1,200\"\n".getBytes(StandardCharsets.UTF_8));

        assertThat(first(ResolvedJob.read(job, List.of())).demand().mean()).isCloseTo(1000, within(1e-6));
    }

    @Test
    void notesNameNumberedDaysAsTheFileDoes() throws IOException {
        Path job = job(Files.readAllBytes(
                Path.of(System.getProperty("cmdp4j.root"), "shop/sales/src/test/cases/numbered-days-weekday.csv")));

        assertThat(String.join("\n", Job.read(job).notes())).contains("d_43").doesNotContain("1900");
    }
}
