package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.internal.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code init} shows of a sales file, and the job that it writes for it. */
class InitSalesTest {
    private static final Path CASES = Call.ROOT.resolve("shop/sales/src/test/cases");

    @TempDir
    Path folder;

    private Call init(Object... arguments) {
        return Call.of(Stream.concat(
                        Stream.of("init", "--out", folder.resolve("shop"), "--overwrite", "--json"),
                        Arrays.stream(arguments))
                .toArray());
    }

    private Call check() {
        return Call.of("check", folder.resolve("shop/job.yaml"), "--json");
    }

    /** What the job that {@code init} wrote reads, which must be what it showed. */
    private JsonNode read(Object... arguments) throws IOException {
        JsonNode shown = init(arguments).expecting(0).json().get("sales");
        assertThat(check().expecting(0).json().at("/sales/products")).isEqualTo(shown.get("products"));
        return shown;
    }

    private static String totals(JsonNode sales) {
        return sales.get("products")
                .valueStream()
                .map(own -> (own.has("store") ? own.get("store").asText() + "/" : "")
                        + own.get("product").asText() + "="
                        + Words.number(own.get("total").asDouble()))
                .collect(Collectors.joining(", "));
    }

    /** Days from 3 March on, whose dates stand in place of the at signs. */
    private Path file(String name, String header, int from, int to, String ofDay) throws IOException {
        return Files.writeString(
                folder.resolve(name),
                IntStream.range(from, to)
                        .mapToObj(day -> ofDay.replace(
                                "@", LocalDate.of(2025, 3, 3).plusDays(day).toString()))
                        .collect(Collectors.joining("", header + "\n", "")));
    }

    @Test
    void theJobKeepsEveryKindOfKeyAndReadsWhatWasShown() throws IOException {
        for (String name : List.of(
                "sap-movements.csv",
                "square-variations.csv",
                "toast-voids.csv",
                "revenue-as-units.csv",
                "member-number-as-units.csv",
                "pivot-two-headers.csv",
                "overlapping-exports.csv",
                "sheet-per-period.xlsx")) {
            read(CASES.resolve(name));
        }
        assertThat(totals(read(
                        file("a.csv", "date,item,qty", 0, 9, "@,bun,2\n"),
                        file("b.csv", "qty,date,item", 6, 14, "2,@,bun\n"))))
                .isEqualTo("bun=28");
        assertThat(totals(read(CASES.resolve("store-item-sales.csv"), "--set", "problem.store_column=store")))
                .isEqualTo("1/1=45, 1/2=85, 2/1=45, 2/2=85");

        JsonNode numbered = read(CASES.resolve("numbered-days-weekday.csv"), "--set", "problem.first_date=2025-03-01");

        assertThat(numbered.at("/products/0/weekday_means"))
                .map(JsonNode::asInt)
                .containsExactly(5, 5, 5, 5, 5, 20, 20);
        assertThat(List.of(numbered.get("from").asText(), numbered.get("to").asText()))
                .containsExactly("2025-03-01", "2025-05-23");
        assertThat(folder.resolve("shop/job.yaml")).content().contains("d_1 = 2025-03-01");
        assertThat(init(CASES.resolve("numbered-days-weekday.csv"), "--set", "problem.demand_model=fixed")
                        .expecting(0)
                        .err())
                .contains("d_43", "first_date")
                .doesNotContain("1900");
    }

    @Test
    void aDoubtIsAQuestionWhoseAnswerHoldsForTomorrowsFile() throws IOException {
        String ofDay = "@,bun,pieces,4\n@,bun,euro,20\n@,twist,pieces,9\n@,twist,euro,30\n";
        String key = "problem.row_filter=measure = pieces";
        Path sales = file("sales.csv", "date,item,measure,value", 0, 14, ofDay);

        assertThat(init(sales).expecting(2).err()).contains(key);
        assertThat(totals(read(sales, "--set", key))).isEqualTo("bun=56, twist=126");

        file("sales.csv", "date,item,measure,units", 0, 14, ofDay);

        assertThat(check().expecting(2).err()).contains("no column value");
    }

    @Test
    void aTermThatIsSetTakesThePlaceOfTheJobsOwn() throws IOException {
        Path sales = file("sales.csv", "date,item,qty", 0, 14, "@,brie,0.4\n");

        assertThat(init(sales, "--set", "problem.defaults.pack_size=0.1", "--set", "problem.defaults.shelf_life=9")
                        .expecting(0)
                        .err())
                .doesNotContain("whole units");
        assertThat(folder.resolve("shop/job.yaml"))
                .content()
                .contains("\n    pack_size: 0.1\n    shelf_life: 9\n    lead_time: 1")
                .containsOnlyOnce("pack_size");
        assertThat(check().expecting(0).err()).doesNotContain("whole units");
    }

    @Test
    void whatIsPipedInIsKeptForTheJob() throws IOException {
        InputStream before = System.in;
        System.setIn(Files.newInputStream(CASES.resolve("pivot-date-once.csv")));
        try {
            assertThat(totals(read("-"))).isEqualTo("Plum bun=69, Rye twist=133");
        } finally {
            System.setIn(before);
        }
    }

    @Test
    void controlCharactersInNamesDoNotReachTheTerminal() throws IOException {
        Call shown = Call.of(
                        "init",
                        file("sales.csv", "date,item,qty,a\u001b[2Jb", 0, 14, "@,\u001b[31mbun\u009b,4,x\n"),
                        "--out",
                        folder)
                .expecting(0);

        assertThat(shown.out() + shown.err()).contains("a\\u001b[2Jb").doesNotContain("\u001b", "\u009b");
    }
}
