package io.cmdp4j.trainers.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.trainers.internal.lagrangian.RoundTotals;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProjectedPricesTest {
    @Test
    void negativePricesAreCutBeforeTheRestShrinkToTheRadius() {
        assertThat(ProjectedPrices.project(new double[] {6, -100, 8}, 5)).containsExactly(3, 0, 4);
        assertThat(ProjectedPrices.project(new double[] {6, -100, 8}, 10)).containsExactly(6, 0, 8);
        assertThat(ProjectedPrices.project(new double[] {-1, 1e9}, Double.POSITIVE_INFINITY))
                .containsExactly(0, 1e9);
    }

    @Test
    void aStepFollowsTheExcess() {
        ProjectedPrices prices = new ProjectedPrices(new double[] {1, 1, 1}, new double[] {1, 1, 1}, 100);
        prices.step(new Step(0, 10, 0.5), new double[] {4, -1, -4}, RoundTotals.of(List.of(), List.of()));

        assertThat(prices.values(new Step(0, 1, 1))).containsExactly(3, 0.5, 0);
    }
}
