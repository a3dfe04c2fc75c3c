package io.cmdp4j.envs.wards;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.EnvironmentCheck;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Vectors;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WardsTest {
    private static Wards wards(int beds, String arrivals, String discharges, String waiting, String overflows) {
        Function<String, List<String>> words = text -> List.of(text.split(" ", -1));
        return new Wards(Settings.defaults()
                .with(Wards.BEDS, Collections.nCopies(words.apply(arrivals).size(), beds))
                .withWritten(Wards.ARRIVAL_RATES, words.apply(arrivals))
                .withWritten(Wards.DISCHARGE_PROBABILITIES, words.apply(discharges))
                .withWritten(Wards.WAITING_COSTS, words.apply(waiting))
                .withWritten(
                        Wards.OVERFLOW_COSTS,
                        Arrays.stream(overflows.split("/", -1)).map(words).toList())
                .with(Wards.QUEUE_CAPACITY, 3 * beds));
    }

    private static Wards threeOf(int beds) {
        return wards(beds, "2 4 10", "0.4 0.5 0.6", "1 2 3", "0 1 2/1 0 2/1 2 0");
    }

    /** The paper's Tables 1 to 3, as an independent simulation gives them. */
    @ParameterizedTest
    @CsvSource({
        "8 3.5, 0.6 0.6, 3 1, 0 1/1 0, 1, 60.93, 0.87",
        "8 3.5, 0.6 0.6, 3 1, 0 1/1 0, 2, 45.98, 1.52",
        "8 3.5, 0.6 0.6, 3 1, 0 1/1 0, 3, 31.53, 1.84",
        "8 3.5, 0.6 0.6, 3 1, 0 1/1 0, 4, 24.43, 1.96",
        "5.5 5.5, 0.6 0.6, 2 2, 0 1/1 0, 0, 18.92, 0",
        "5.5 5.5, 0.6 0.6, 2 2, 0 1/1 0, 1, 12.49, 0.34",
        "5.5 5.5, 0.6 0.6, 2 2, 0 1/1 0, 2, 10.29, 0.50",
        "5.5 5.5, 0.6 0.6, 2 2, 0 1/1 0, 3, 9.50, 0.56",
        "2 4 10, 0.4 0.5 0.6, 1 2 3, 0 1 2/1 0 2/1 2 0, 1, 70.3, 0.93",
        "2 4 10, 0.4 0.5 0.6, 1 2 3, 0 1 2/1 0 2/1 2 0, 2, 66.9, 1.79",
        "2 4 10, 0.4 0.5 0.6, 1 2 3, 0 1 2/1 0 2/1 2 0, 3, 63.6, 2.40",
        "2 4 10, 0.4 0.5 0.6, 1 2 3, 0 1 2/1 0 2/1 2 0, 4, 60.8, 2.91",
    })
    void theModifiedCMuRuleGivesTheKnownFigures(
            String arrivals,
            String discharges,
            String waiting,
            String overflows,
            int threshold,
            double cost,
            double overflow) {
        Wards wards = wards(10, arrivals, discharges, waiting, overflows);

        Evaluation evaluation = new Evaluator(wards.problem(), 1, 1_000_000).evaluate(wards.cMuRule(threshold));

        // The known figures have a sampling error of their own, of about 0.15.
        assertThat(evaluation.objective().mean())
                .isCloseTo(cost, within(0.2 + evaluation.objective().ci95()));
        assertThat(evaluation.measure("overflow").mean()).isCloseTo(overflow, within(0.012));
    }

    @Test
    void aPeriodWorkedOutByHand() {
        Wards wards = threeOf(4);
        double[] state = {3, 0, 9, 1, 2, 3};
        int action = wards.actionNames().indexOf("3>1:2 3>2:1");
        double[] next = new double[6];
        double[] measures = new double[4];

        assertThat(wards.mask()
                        .allows(
                                new double[] {9, 0, 9, 1, 2, 3},
                                wards.actionNames().indexOf("1>2:1 3>1:1")))
                .isFalse();
        // Two of class 3 go ahead of class 1, which gets one bed. Nobody arrives, and nobody leaves.
        wards.step(state, action, new double[] {0, 0, 0, 0.99999, 0.99999, 0.99999}, next, measures);

        assertThat(next).containsExactly(2, 0, 5, 4, 3, 4);
        assertThat(measures).containsExactly(2 + 3 * 5, 2 + 2, 7, 3);
        assertThat(wards.mask().allows(state, wards.actionNames().indexOf("1>2:1")))
                .isFalse();
    }

    @Property(tries = 40, seed = "2")
    void theListedActionsAreThoseAllowedAndTheForecastIsTheMeanOfTheOutcomes(@ForAll long seed) {
        Wards wards = threeOf(2);
        RandomStream random = RandomStream.of(seed, "test", "", 0);
        double[] state = Vectors.of(6, i -> random.nextInt(i < 3 ? 7 : 3));
        int count = wards.actionNames().size();
        int[] allowed = wards.mask().allowed(state, count);
        assertThat(allowed)
                .containsExactly(IntStream.range(0, count)
                        .filter(action -> wards.mask().allows(state, action))
                        .toArray());

        int action = allowed[random.nextInt(allowed.length)];
        double[] summed = new double[18];
        wards.outcomes(
                state,
                action,
                (chance, next, measures) ->
                        Vectors.addScaled(summed, chance, Vectors.of(18, i -> Math.pow(next[i / 3], 1 + i % 3))));
        double[] moments = new double[18];
        wards.forecast().orElseThrow().expect(state, action, new double[4], moments);
        assertThat(moments).containsExactly(summed, within(1e-9));
    }

    @Test
    void theForecastAgreesWithSimulationAtFullSize() {
        assertThatCode(() -> EnvironmentCheck.verify(threeOf(10))).doesNotThrowAnyException();
    }
}
