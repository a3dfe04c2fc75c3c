package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.fixtures.PromotingShop;
import io.cmdp4j.fixtures.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code init}, {@code check} and {@code act} write and print. */
class PrintedTablesTest {
    @TempDir
    Path folder;

    @Test
    void initWritesAJobThatRunsAndKeepsNamesAsText() throws IOException {
        Path sales =
                Call.write(folder, "my: sales.csv", "date,=A1+B1,\"crème, brûlée\"\n01/02/2025,1,2\n02/02/2025,3,4\n");
        Object[] init = {"init", sales, "--out", folder.resolve("shop"), "--set", "problem.date_order=day_first"};

        Call.of(init).expecting(0);

        assertThat(Call.of("check", folder.resolve("shop/job.yaml"), "--json")
                        .json()
                        .get("products")
                        .findValuesAsText("product"))
                .containsExactly("=A1+B1", "crème, brûlée");
        assertThat(Files.readString(folder.resolve("shop/products.csv")))
                .startsWith("\uFEFFproduct,")
                .contains("\n'=A1+B1,");
        assertThat(Call.of(init).expecting(2).err()).contains("job.yaml exists");
    }

    @Test
    void checkShowsWhatEventsAndHolidaysDo() throws IOException {
        Path job = PromotingShop.write(folder);

        assertThat(Call.of("check", job).expecting(0).out()).containsPattern("promotion +11 .*\\+[7-9]\\d%");
        assertThat(Call.of("check", job, "--set", "problem.holidays=DE-BW")
                        .expecting(0)
                        .out())
                .containsPattern("holiday: Easter Monday +1 ")
                .containsPattern("2026-01-06 +Tuesday +Epiphany")
                .contains("holiday: NAME");
        assertThat(Call.of("check", job, "--json", "--set", "problem.holidays=GB")
                        .json()
                        .get("holidays")
                        .toString())
                .contains("{\"date\":\"2025-12-25\",\"name\":\"Christmas\"}", "Easter Monday is listed for GB-ENG");
    }

    @ParameterizedTest
    @CsvSource({"weekly-rows, Plum bun", "week-columns, B0"})
    void theJobThatInitWritesForWeeksIsCheckedPerWeek(String name, String product) {
        Call.of("init", TestFiles.SALES_CASES.resolve(name + ".csv"), "--out", folder)
                .expecting(0);

        assertThat(Call.of("check", folder.resolve("job.yaml")).expecting(0).out())
                .contains("per week")
                .containsPattern("(?m)^" + product + "  +3[3-6][. ]");
    }

    @Test
    void actKeepsNamesAsText() throws IOException {
        Path job = Call.write(
                folder,
                "job.yaml",
                "problem: {type: inventory, defaults: {shelf_life: 2, waste_cost: 1, shortage_cost: 4, demand: poisson 1}, products: [{product: '=1+1'}, {product: 寿司}]}");
        Path run = folder.resolve("run");
        Call.quickly(job, run, "--method", "exact").expecting(0);

        assertThat(Call.of("act", run, Call.write(folder, "states.csv", "product,stock_1\n=1+1,0\n寿司,0\n"))
                        .out())
                .contains("\n'=1+1,0,", "\n寿司,0,");
    }
}
