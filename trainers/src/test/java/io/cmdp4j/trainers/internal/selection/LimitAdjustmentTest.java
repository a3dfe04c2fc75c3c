package io.cmdp4j.trainers.internal.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.trainers.Chores;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.lp.Column;
import io.cmdp4j.trainers.internal.workers.Candidate;
import io.cmdp4j.trainers.internal.workers.Workers;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A careless rule is free and uses 1, and a careful one costs 1. Their estimates may be wrong, and their measurements
 * are not.
 */
class LimitAdjustmentTest {
    private static LimitAdjustment.Result adjust(
            Chores chores, double limit, double carelessEstimate, double carefulEstimate, boolean blends) {
        Lagrangian form = new Lagrangian(chores.problem(limit));
        Workers workers = Workers.local(form, 1, guides -> {
            throw new AssertionError("Nothing is learned.");
        });
        return new LimitAdjustment(
                        new ProductGroups(form, workers, false),
                        form.bounds(),
                        new Precision(40_000, false),
                        List.of(List.of(new Candidate.Rule(0, List.of(0)), new Candidate.Rule(0, List.of(1)))),
                        blends)
                .adjust(
                        List.of(new TreeMap<>(Map.of(
                                0, new Column(0, new double[] {carelessEstimate}), 1, new Column(1, new double[] {
                                    carefulEstimate
                                })))),
                        new double[1],
                        new double[] {new Precision(40_000, false).margin(1)});
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.8, 1.25})
    void theChoiceEndsOnTheLimitWhetherTheEstimateWasRightLowOrHigh(double estimate) {
        LimitAdjustment.Result result = adjust(new Chores(0), 0.3, estimate, 0, false);

        assertThat(result.miss()).isZero();
        assertThat(result.weights().get(0).get(0)).isBetween(0.2999, 0.3 + 1e-9);
        assertThat(result.cost()).isCloseTo(0.7, within(1e-4));
    }

    /** A blend draws in every period, so its usage has a standard error of at most √(0.21 / 40,000) = 0.0023. */
    @Test
    void aBlendKeepsAMarginOfAFewStandardErrors() {
        LimitAdjustment.Result result = adjust(new Chores(0), 0.3, 1, 0, true);

        assertThat(result.miss()).isZero();
        assertThat(result.columns().get(0).usage(0)).isBetween(0.3 - 6 * 0.0023, 0.2999);
    }

    @Test
    void aLimitThatDoesNotBindLeavesTheCheapestRule() {
        assertThat(adjust(new Chores(0), 2, 1, 0, false).weights()).containsExactly(Map.of(0, 1.0));
    }

    @Test
    void aLimitOfZeroIsKeptThoughTheEstimateMissedTheUsage() {
        LimitAdjustment.Result result = adjust(new Chores(0), 0, 0, 0, false);

        assertThat(result.weights()).containsExactly(Map.of(1, 1.0));
        assertThat(result.miss()).isZero();
    }

    @Test
    void aLimitOutOfReachIsMissedByItsExcessAsAShare() {
        LimitAdjustment.Result result = adjust(new Chores(0.4), 0.3, 1, 0.4, false);

        assertThat(result.cost()).isCloseTo(1, within(1e-9));
        assertThat(result.miss()).isCloseTo((0.4 - 0.3) / (0.4 + 0.3), within(1e-6));
    }
}
