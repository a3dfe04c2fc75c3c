package io.cmdp4j.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EvaluatorTest {
    private static final double RISE = 0.005;
    private static final double FALL = 0.015;
    private static final double EQUILIBRIUM = RISE / (RISE + FALL);

    /** Starts at 1, is there a quarter of the time in the long run, and takes about 50 periods to forget. */
    private static final Toy STICKY = Toy.of(1, (state, action, draw, measures) -> {
        measures[0] = state;
        return draw < (state == 1 ? FALL : RISE) ? 1 - state : state;
    });

    /** Costs 10 on average with a long tail, and 0.1 less under the second action. */
    private static final Toy NOISY = Toy.of(0, (state, action, draw, measures) -> {
        measures[0] = -10 * Math.log1p(-draw) - 0.2 * action * draw;
        return 0;
    });

    // Over 400 seeds a coverage of 0.95 has a standard error of 0.011.
    @Test
    void intervalsCoverTheLongRunAverageOfASlowChain() {
        assertThat(coverage(Problem.of(STICKY), 100_000, EQUILIBRIUM)).isBetween(0.91, 0.99);
    }

    @Test
    void intervalsCoverTheDiscountedValueOfASlowChain() {
        double discount = 0.95;
        double value = EQUILIBRIUM + (1 - EQUILIBRIUM) * (1 - discount) / (1 - discount * (1 - RISE - FALL));
        assertThat(coverage(Problem.of(STICKY).under(Criterion.discounted(discount)), 20_000, value))
                .isBetween(0.91, 0.99);
    }

    private static double coverage(Problem problem, int periods, double truth) {
        return LongStream.range(0, 400)
                .mapToObj(seed -> new Evaluator(problem, seed, periods)
                        .evaluate(Toy.always(0))
                        .objective())
                .mapToInt(estimate -> Math.abs(estimate.mean() - truth) <= estimate.ci95() ? 1 : 0)
                .average()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.5, 0.95, 0.999})
    void discountingLosesNoTail(double discount) {
        Toy clock = Toy.of(0, (period, action, draw, measures) -> {
            measures[0] = period;
            measures[1] = 1;
            return period + 1;
        });
        Evaluation evaluation = new Evaluator(Problem.of(clock).under(Criterion.discounted(discount)), 1, 200_000)
                .evaluate(Toy.always(0));

        assertThat(evaluation.objective().mean()).isCloseTo(discount / (1 - discount), withinPercentage(0.01));
        assertThat(evaluation.objective().ci95()).isZero();
        assertThat(evaluation.measure("rate").mean()).isCloseTo(1, within(1e-10));
    }

    @Test
    void everyDayOfAWeeklyCycleCountsEqually() {
        Toy week = Toy.of(0, (day, action, draw, measures) -> {
            measures[0] = day;
            return (day + 1) % 7;
        });
        assertThat(new Evaluator(Problem.of(week), 1, 1000)
                        .evaluate(Toy.always(0))
                        .objective()
                        .mean())
                .isCloseTo(3, within(1e-10));
    }

    @Test
    void commonRandomNumbersMakeASavingFarTighterThanEitherCost() {
        Evaluator evaluator = new Evaluator(Problem.of(NOISY), 1, 100_000);
        Evaluation dear = evaluator.evaluate(Toy.always(0));
        Evaluation cheap = evaluator.evaluate(Toy.always(1));
        Estimate saving = cheap.savingOver(dear);

        assertThat(saving.mean()).isCloseTo(0.01, within(2 * saving.ci95()));
        assertThat(saving.ci95())
                .isPositive()
                .isLessThan(Math.min(dear.objective().ci95(), cheap.objective().ci95()) / 10 / 20);
        assertThat(dear.savingOver(dear)).isEqualTo(new Estimate(0, 0));
    }

    @ParameterizedTest
    @CsvSource({
        "false, 8, 10, 0.2",
        "true, 8, 10, -0.2",
        "true, 12, 10, 0.2",
        "false, -12, -10, 0.2",
        "true, -12, -10, -0.2",
        "false, 5, 0, -1",
        "false, 0, 0, 0"
    })
    void aSavingIsPositiveWhereThePolicyIsBetter(boolean maximize, double ours, double theirs, double saving) {
        Problem problem = maximize ? Problem.of(NOISY).maximize("cost") : Problem.of(NOISY);
        Evaluation other = Evaluation.exact(problem, List.of(new double[] {theirs, 0}));

        assertThat(Evaluation.exact(problem, List.of(new double[] {ours, 0}))
                        .savingOver(other)
                        .mean())
                .isCloseTo(saving, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 20})
    void aMixtureHasTheWeightedMeanOfItsMembers(int members) {
        Mixture mixture = new Mixture(IntStream.range(0, members)
                .mapToObj(i -> new Mixture.Member((i % 2 == 0 ? 0.5 : 1.5) / members, Toy.always(i % 2)))
                .toList());
        Toy toy = Toy.of(0, (state, action, draw, measures) -> {
            measures[0] = action;
            return 0;
        });

        assertThat(new Evaluator(Problem.of(toy), 1, 1000)
                        .evaluate(List.of(mixture))
                        .objective()
                        .mean())
                .isCloseTo(0.75, within(1e-10));
    }

    @Test
    void costsAreSummedAndRatesAveragedOverAllProductsOrAGroup() {
        Constraint groupRate = Constraint.atLeast("rate", 0.8).forGroup("ab", List.of("a", "b"));
        Constraint groupCost = Constraint.atMost("cost", 5).forGroup("bc", List.of("b", "c"));
        Problem problem = Problem.of(
                        List.of(Toy.constant("a", 1, 0.5, 1), Toy.constant("b", 2, 0.9, 3), Toy.constant("c", 4, 1, 6)))
                .subjectTo(groupRate, groupCost);
        Evaluation evaluation =
                new Evaluator(problem, 1, 1000).evaluate(Collections.nCopies(3, Mixture.of(Toy.always(0))));

        assertThat(evaluation.measure("cost").mean()).isCloseTo(7, within(1e-10));
        assertThat(evaluation.measure("rate").mean()).isCloseTo(0.92, within(1e-10));
        assertThat(evaluation.measure("rate", "b").mean()).isCloseTo(0.9, within(1e-10));
        assertThat(evaluation.value(groupRate).mean()).isCloseTo(0.8, within(1e-10));
        assertThat(evaluation.value(groupCost).mean()).isCloseTo(6, within(1e-10));
        assertThat(evaluation.meets(groupRate)).isTrue();
        assertThat(evaluation.meets(groupCost)).isFalse();
        assertThat(evaluation.meetsAllLimits()).isFalse();
    }

    @Test
    void ratesWithNoWeightAtAllAreAveragedEvenly() {
        Problem problem = Problem.of(List.of(Toy.constant("a", 0, 0, 0), Toy.constant("b", 0, 0, 0)));
        assertThat(Evaluation.exact(problem, List.of(new double[] {0, 0.5}, new double[] {0, 1}))
                        .measure("rate")
                        .mean())
                .isEqualTo(0.75);
    }
}
