package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.fixtures.TestFiles;
import io.cmdp4j.planning.internal.results.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reference values are from SciPy's HiGHS and value iteration, or as published where a source is named. */
class ExactTest {
    private static final String GAMBLE = """
            state,action,next_state,probability,gold,risk
            home,rest,home,1,1,0
            home,=dig,mine,1,0,0
            mine,return,home,3/4,8,0
            mine,return,home,25%,0,1
            """;

    @TempDir
    Path folder;

    private Path out() {
        return folder.resolve("run");
    }

    private Outcome train(Path job, String... changes) {
        return Runs.outcome(job, out(), changes);
    }

    private Outcome solve(Path job, String... changes) {
        return Runs.withinLimits(train(job, changes));
    }

    /** What is said of limits that are missed. */
    private String miss(Path job, String... changes) {
        Outcome outcome = train(job, changes);
        assertThat(outcome.scores().ours().meetsAllLimits()).isFalse();
        return Runs.words(outcome);
    }

    private double figure(String pointer) throws IOException {
        return TestFiles.result(out()).requiredAt(pointer).asDouble();
    }

    private Path table(String rows, String rest) throws IOException {
        TestFiles.write(folder, "rows.csv", rows);
        return TestFiles.write(
                folder, "job.yaml", "problem: {type: table, transitions: rows.csv}\nmethod: exact\n" + rest);
    }

    private double optimum(String type, String product, String discount) throws IOException {
        Path job = TestFiles.write(
                folder,
                "job.yaml",
                "problem: {type: " + type + ", products: [{product: item, " + product + "}]}\ndiscount: " + discount);
        solve(job, "method=exact", "evaluation.periods=20000");
        return figure("/measures/cost/mean");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "two-limits.yaml | seed=1 | cost | 5.635117 | 9.074",
                "two-limits.yaml | constraints.1.at_most=99 | cost | 5.228643 |",
                "paper/emergency.yaml | seed=1 | patients_1 | 4.571226 | 1.136",
                "paper/newsvendor.yaml | seed=1 | cost | 10.5 | 0.5",
                "paper/newsvendor.yaml | problem.defaults.demand=uniform 1..10 | cost | 12.033333 | 0.7333",
            })
    void theOptimumAndItsPriceAreFound(String job, String change, String measure, double optimum, Double price)
            throws IOException {
        Outcome solved = solve(TestFiles.example(job), "method=exact", change);

        assertThat(figure("/measures/" + measure + "/mean")).isCloseTo(optimum, within(1e-6));
        assertThat(figure("/lower_bound")).isCloseTo(optimum, within(1e-6));
        if (price != null) {
            assertThat(figure("/constraints/0/shadow_price")).isCloseTo(price, within(1e-3));
        }
        assertThat(Runs.words(solved)).contains("is the best possible");
        JsonNode simulated =
                Runs.evaluate(out(), true, "evaluation.periods=500000").toJson().at("/measures/" + measure);
        assertThat(simulated.get("mean").asDouble())
                .isCloseTo(optimum, within(2 * simulated.get("ci95").asDouble()));
        Runs.withinLimits(Runs.evaluate(out(), false));
    }

    /** Zipkin (2008). */
    @ParameterizedTest
    @CsvSource({"4,1,4.04", "4,2,4.40", "4,3,4.60", "4,4,4.73", "9,1,5.44", "9,2,6.09", "9,3,6.53", "9,4,6.84"})
    void lostSalesOptimaAreAsPublished(int shortage, int leadTime, double published) throws IOException {
        assertThat(optimum(
                        "inventory",
                        "demand: poisson 5, holding_cost: 1, shortage_cost: " + shortage + ", lead_time: " + leadTime,
                        ""))
                .isCloseTo(published, within(0.005));
    }

    /** De Moor, Gijsbrechts and Boute (2022), from an empty start, and DynaPlex. */
    @Test
    void perishableOptimaAreAsPublished() throws IOException {
        DoubleUnaryOperator above = x -> x <= 0 ? 1 : Math.exp(-x) * (1 + x + x * x / 2 + x * x * x / 6);
        Distribution gamma = Distribution.ofWeights(
                Vectors.of(60, units -> above.applyAsDouble(units - 0.5) - above.applyAsDouble(units + 0.5)));
        String deMoor = "demand: " + gamma
                + ", shelf_life: 2, lead_time: 1, max_order: 10, unit_cost: 3, shortage_cost: 5, waste_cost: 7, holding_cost: "
                + 1 / 0.99;

        assertThat(optimum("inventory", deMoor + ", issue: lifo", "0.99")).isCloseTo(16.035974, within(1e-6));
        assertThat(optimum("inventory", deMoor, "0.99")).isCloseTo(15.104701, within(1e-6));
        // Plain value iteration, written apart from this project, gives 13.209531 for the published 13.2096.
        assertThat(optimum("inventory", "demand: poisson 4, shelf_life: 3, shortage_cost: 100, waste_cost: 100", ""))
                .isCloseTo(13.209531, within(1e-6));
    }

    /** Zheng and Federgruen (1991), who order at or below s where we order below it. */
    @ParameterizedTest
    @CsvSource({"10,35.022,'(7,40)'", "21,50.406,'(16,65)'", "64,78.402,',74)'"})
    void backlogOptimaAreAsPublished(int mean, double published, String rule) throws IOException {
        assertThat(optimum(
                        "newsvendor",
                        "demand: poisson " + mean + ", holding_cost: 1, backlog_cost: 9, order_cost: 64",
                        ""))
                .isCloseTo(published, within(5e-4));
        assertThat(TestFiles.result(out())
                        .at("/products/0/baselines/sS-per-product/policy/0/rule")
                        .asText())
                .endsWith(rule);
    }

    /** The Storm model checker's results. */
    @ParameterizedTest
    @CsvSource({"0,1,1,12", "1,93,3,31", "19,723,27,241", "1,186,67,744"})
    void resourceGatheringIsAsPublished(double attacks, int perAttacks, double gold, int perGold) throws IOException {
        String data = System.getProperty("cmdp4j.data", "");
        assumeTrue(!data.isEmpty(), "needs -Dcmdp4j.data");
        Path job = table(
                Files.readString(Path.of(data, "resource-gathering", "transitions.csv")),
                "maximize: gold\nconstraints: [{measure: attacks, at_most: " + attacks / perAttacks + "}]");
        solve(job);

        assertThat(figure("/measures/gold/mean")).isCloseTo(gold / perGold, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({
        "emergency, 100, patients_1, 4.568, 1.045",
        "emergency, 5000, patients_1, 4.575, 0.999",
        "newsvendor, 2000, cost, 10.562, 9.946"
    })
    void algorithmOneGivesTheReferenceFigures(
            String job, int iterations, String measure, double objective, double limited) throws IOException {
        train(TestFiles.example("paper/" + job + ".yaml"), "training.iterations=" + iterations);

        assertThat(figure("/measures/" + measure + "/mean")).isCloseTo(objective, within(6e-4));
        assertThat(figure("/constraints/0/value/mean")).isCloseTo(limited, within(6e-4));
    }

    /** Theorem 1: sixteen times the rounds leave a sixteenth of the error, or about a quarter. */
    @ParameterizedTest
    @CsvSource({"constant, 0.8, 1.2", "decreasing, 0.35, 0.65"})
    void theErrorFallsAtTheTheoremsRate(String schedule, double lowest, double highest) throws IOException {
        double[] errors = new double[2];
        for (int run = 0; run < 2; run++) {
            train(
                    TestFiles.example("paper/newsvendor.yaml"),
                    "training.step_schedule=" + schedule,
                    "training.iterations=" + (run == 0 ? 500 : 8000));
            errors[run] = figure("/measures/cost/mean") - 10.5;
        }
        assertThat(Math.log(errors[0] / errors[1]) / Math.log(16)).isBetween(lowest, highest);
    }

    @Test
    void limitsThatConflictAreNamedWithWhatEachCanReach() throws IOException {
        Path job = TestFiles.example("two-limits.yaml");
        assertThat(miss(job, "method=exact", "constraints.1.at_most=11"))
                .contains("conflict", "lost_units at most 1.2 and storage at most 11", "lowest reachable storage");

        double reachable = figure("/constraints/1/best_with_others");
        solve(job, "method=exact", "constraints.1.at_most=" + (reachable + 1e-4));
        miss(job, "method=exact", "constraints.1.at_most=" + (reachable - 1e-4));

        assertThat(miss(
                        TestFiles.example("paper/emergency.yaml"),
                        "constraints.0.at_most=0.8",
                        "training.iterations=50"))
                .contains("No policy can keep patients_2 at most 0.8", "0.872485");
    }

    @Test
    void aTableIsMaximisedStoredAndActedOn() throws IOException {
        // A trip takes two periods and brings 6 gold and a risk of 1/4. So 40% of the periods go to trips.
        solve(table(GAMBLE, "maximize: gold\nconstraints: [{measure: risk, at_most: 0.05}]"));
        Files.delete(folder.resolve("rows.csv"));

        assertThat(figure("/upper_bound")).isCloseTo(0.6 + 0.4 * 3, within(1e-9));
        assertThat(String.join("\n", Runs.act(out(), TestFiles.write(folder, "states.csv", "State\nmine\nhome\n"))))
                .contains("mine,return,return=1", "rest=0.75 =dig=0.25");
        assertThat(Runs.refusal(() -> Runs.act(out(), TestFiles.write(folder, "states.csv", "state\nhome\nmien\n"))))
                .contains("states.csv line 3", "Did you mean mine?");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "3/4 | 0.65 | rows.csv line 4;state mine;sum to 0.9",
                "home,=dig,mine | home,=dig,pit | rows.csv line 3;state pit has no action",
                "3/4,8 | 3/4,much | rows.csv line 4;gold is much",
                "25% | -1 | rows.csv line 5;probability is -1;mine",
            })
    void aBadTableIsRefusedByLineAndState(String good, String bad, String expected) {
        assertThat(Runs.refusal(() -> train(table(GAMBLE.replace(good, bad), ""))))
                .contains(expected.split(";", -1));
    }

    @Test
    void aStartThatDoesNotExistAndAMultichainModelAreRefusedByName() {
        assertThat(Runs.refusal(() -> train(table(GAMBLE, ""), "problem.start=hoem")))
                .contains("hoem", "Did you mean home?");
        assertThat(Runs.refusal(() ->
                        train(table(GAMBLE + "mine,stay,lost,1,0,0\nlost,wait,lost,1,0,0\n", ""), "method=tabular")))
                .contains("multichain", "lost");
        assertThat(out()).doesNotExist();
    }

    @Test
    void aModelTooLargeIsRefusedWithItsSize() throws IOException {
        Path job = TestFiles.write(
                folder,
                "job.yaml",
                "problem: {type: inventory, products: [{product: cheese, demand: poisson 30, shelf_life: 8, lead_time: 3, waste_cost: 1, shortage_cost: 4}]}");
        for (String method : List.of("exact", "tabular")) {
            assertThat(Runs.refusal(() -> train(job, "method=" + method)))
                    .contains("cheese is too large", "states", "neural");
        }
    }
}
