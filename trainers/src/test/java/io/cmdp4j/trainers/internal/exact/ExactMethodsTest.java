package io.cmdp4j.trainers.internal.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.Bound;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExactMethodsTest {
    private static final Settings EXACT = Settings.defaults().with(Training.METHOD, Training.Method.EXACT);

    @Property(tries = 25, seed = "3")
    void theProgrammeColumnGenerationAndAlgorithmOneAgree(@ForAll long seed, @ForAll boolean discounted) {
        RandomStream random = RandomStream.of(seed, "test", "", 0);
        List<RandomModel> models = IntStream.rangeClosed(0, random.nextInt(2))
                .mapToObj(index -> new RandomModel("product " + index, random, 2 + random.nextInt(6), true))
                .toList();
        Problem free = Problem.of(models).under(discounted ? Criterion.discounted(0.8) : Criterion.average());
        Evaluation uniform = ExactMeasures.of(free, Collections.nCopies(models.size(), Mixture.of(state ->
                        new double[] {0.5, 0.5})))
                .orElseThrow();
        Problem problem = free.subjectTo(
                Constraint.atMost("wear", uniform.measure("wear").mean() + 0.02),
                Constraint.atLeast("output", uniform.measure("output").mean() - 0.02));

        TrainingResult programme = new Trainer(EXACT).train(problem);
        double optimum = programme.evaluation().objective().mean();
        assertThat(programme.engine()).isEqualTo("linear programme");
        assertThat(Bound.of(problem).value()).isCloseTo(optimum, within(1e-7));

        Settings plain = Settings.defaults()
                .with(Training.METHOD, Training.Method.TABULAR)
                .with(Training.STEP_SIZE, 1.0)
                .with(Training.ITERATIONS, 6000);
        Evaluation iterated = new Trainer(plain).train(problem).evaluation();
        assertThat(iterated.objective().mean()).isCloseTo(optimum, within(0.01));
        problem.constraints()
                .forEach(limit ->
                        assertThat(limit.excess(iterated.value(limit).mean())).isLessThan(0.005));

        Evaluation simulated = new Evaluator(problem, seed, 100_000)
                .evaluate(programme.policy().mixtures());
        for (String name : problem.measureNames()) {
            assertThat(simulated.measure(name).mean())
                    .isCloseTo(
                            programme.evaluation().measure(name).mean(),
                            within(2.5 * simulated.measure(name).ci95() + 1e-4));
        }
    }

    /** With one limit, the optimum mixes two deterministic policies at most, and all pairs can be tried. */
    @Property(tries = 60, seed = "5")
    void periodicAndMultichainModelsGetTheOptimumOfAllMixtures(@ForAll long seed) {
        RandomModel model = new RandomModel("model", RandomStream.of(seed, "test", "", 0), 5, false);
        List<double[]> policies =
                IntStream.range(0, 32).mapToObj(model::longRunMeasures).toList();
        double limit =
                policies.stream().mapToDouble(measures -> measures[1]).average().orElseThrow() + 1e-6;
        double best = Double.POSITIVE_INFINITY;
        for (double[] inside :
                policies.stream().filter(measures -> measures[1] <= limit).toList()) {
            for (double[] other : policies) {
                double share = other[1] <= limit ? 1 : (limit - inside[1]) / (other[1] - inside[1]);
                best = Math.min(best, inside[0] + share * (other[0] - inside[0]));
            }
        }
        Problem problem = Problem.of(model).subjectTo(Constraint.atMost("wear", limit));

        TrainingResult result = new Trainer(EXACT).train(problem);

        assertThat(result.evaluation().objective().mean()).isCloseTo(best, within(1e-6));
        Evaluation again = ExactMeasures.of(problem, result.policy().mixtures()).orElseThrow();
        assertThat(again.objective().mean()).isCloseTo(best, within(1e-6));
        assertThat(again.meetsAllLimits()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.97, 1})
    void sweepsAndEliminationGiveTheSameValues(double discount) {
        ListedModel model = ListedModel.of(
                new RandomModel("large", RandomStream.of(1, "test", "", 0), 2 * PolicyChain.FEW_STATES, true),
                ListedModel.BUDGET);
        PolicyChain chain = new PolicyChain(model, model.policy(state -> new double[] {0.3, 0.7}), discount);
        double[] costs = model.costs(new double[] {1, 0, 0});

        double[] guess = new double[model.states()];
        assertThat(chain.values(costs, guess)).isSameAs(guess);
        double[] biases = chain.biases(costs);

        assertThat(guess).containsExactly(Vectors.of(biases.length, state -> biases[state] - biases[0]), within(1e-9));
        assertThat(chain.measures()[0]).isCloseTo(chain.gains(costs)[0] + (1 - discount) * biases[0], within(1e-10));
    }

    @Test
    void theRadiusHoldsTheOptimalPrices() {
        Problem free = Problem.of(new RandomModel("model", RandomStream.of(2, "test", "", 0), 6, true));
        double least = Bound.of(free.minimize("wear")).value();
        Problem problem = free.subjectTo(Constraint.atMost("wear", least + 0.005));

        double price = new Trainer(EXACT).train(problem).shadowPrices().get(0);

        assertThat(price).isPositive();
        assertThat(new TabularFactory(new Lagrangian(problem), Settings.defaults()).radius())
                .isFinite()
                .isGreaterThan(price);
    }
}
