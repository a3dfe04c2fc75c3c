package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.TopUpRule;
import io.cmdp4j.envs.inventory.Inventory;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.trainers.TrainedPolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

class EvaluateCommandTest {
    @TempDir
    Path folder;

    private Path out() {
        return folder.resolve("run");
    }

    private double figure(String pointer) throws IOException {
        return Call.result(out()).requiredAt(pointer).asDouble();
    }

    @Test
    @EnabledIfSystemProperty(named = "cmdp4j.slow", matches = "true", disabledReason = "needs -Dcmdp4j.slow=true")
    void aCappedWeeklyModelGivesWhatItsPolicyAchieves() throws IOException {
        Path job = Call.ROOT.resolve("benchmarks/jobs/small/weekdays.yaml");
        String week = "problem.products.0.demand=[poisson 1, poisson 1, poisson 1, poisson 2, poisson 3, poisson 4, 0]";
        Call.of(
                        "train",
                        job,
                        "--out",
                        out(),
                        "--method",
                        "exact",
                        "--set",
                        week,
                        "--set",
                        "problem.baselines=sS-per-product",
                        "--set",
                        "evaluation.periods=100000")
                .expecting(0);

        JsonNode listed =
                Call.of("evaluate", out(), "--json", "--bound").expecting(0).json();
        assertThat(listed.at("/measures/cost/mean").asDouble()).isCloseTo(figure("/measures/cost/mean"), within(1e-7));
        assertThat(listed.at("/lower_bound").asDouble())
                .isCloseTo(figure("/measures/cost/mean"), withinPercentage(0.01));
        assertThat(Call.of("evaluate", out(), "--bound").out())
                .contains("stock plus open orders capped at", "not a proof");
        assertThat(Call.of(
                                "act",
                                out(),
                                Call.write(
                                        folder,
                                        "states.csv",
                                        "stock_1,stock_2,ordered_1,weekday\n0,0,0,thursday\n-1,0,0,2\n"))
                        .expecting(2)
                        .err())
                .contains("line 3: stock_1 is -1")
                .doesNotContain("line 2");
    }

    @Test
    void aSavedRuleUnderOtherDemandAndLeadTimesIsThatRule() throws IOException {
        Path job = Call.write(
                folder,
                "job.yaml",
                "problem: {type: inventory, products: [{product: tea, demand: poisson 4, lead_time: 1, holding_cost: 1, shortage_cost: 9}]}");
        Call.quickly(job, folder.resolve("run")).expecting(0);
        Path other = Call.write(
                folder,
                "other.yaml",
                Files.readString(job)
                                .replace("poisson 4", "poisson 6")
                                .replace("lead_time: 1", "lead_time: 1=0.5 3=0.5")
                        + "\nevaluation: {periods: 100000}");

        JsonNode result = Call.of("evaluate", folder.resolve("run"), "--job", other, "--seed", 5, "--json")
                .expecting(0)
                .json();

        TopUpRule rule = (TopUpRule) TrainedPolicy.load(folder.resolve("run/baselines/sS-per-product.json"))
                .product("tea")
                .mixture()
                .likeliest();
        Problem problem = ResolvedJob.read(other, List.of("problem.defaults.max_order=" + (rule.actionCount() - 1)))
                .problem();
        Policy same = ((Inventory) problem.environments().get(0))
                .rule(rule.reorderPoints().get(0), rule.targets().get(0));
        assertThat(result.at("/baselines/sS-per-product/measures/cost/mean").asDouble())
                .isEqualTo(new Evaluator(problem, 5, 100_000)
                        .evaluate(same)
                        .objective()
                        .mean());
        assertThat(result.at("/measures/lost_units/mean").asDouble()).isGreaterThan(1);
    }

    @Test
    void anExactPolicyIsSimulatedOnlyWhenAsked() throws IOException {
        Path run = StoredRunsTest.RUNS.resolve("exact");

        assertThat(Call.of("evaluate", run, "--json")
                        .expecting(0)
                        .json()
                        .requiredAt("/measures/cost/ci95")
                        .asDouble())
                .isZero();
        assertThat(Call.of("evaluate", run, "--json", "--simulate", "--set", "evaluation.periods=20000")
                        .json()
                        .requiredAt("/measures/cost/ci95")
                        .asDouble())
                .isPositive();
    }
}
