package io.cmdp4j.core;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProblemTest {
    private static final Toy MILK = Toy.constant("milk", 1, 1, 1);
    private static final Problem PROBLEM = Problem.of(MILK);

    @Test
    void anUnknownMeasureSuggestsTheNearest() {
        assertThatThrownBy(() -> PROBLEM.minimize("cots"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessage("unknown measure \"cots\". Did you mean cost? Known: cost and rate.");
        assertThatThrownBy(() -> PROBLEM.subjectTo(Constraint.atLeast("Rates", 1)))
                .hasMessageContaining("Did you mean rate?");
    }

    @Test
    void aNameLikeNoneGetsNoSuggestion() {
        assertThatThrownBy(() -> PROBLEM.maximize("happiness"))
                .hasMessage("unknown measure \"happiness\". Known: cost and rate.");
    }

    @Test
    void aGroupMustNameKnownProducts() {
        assertThatThrownBy(() -> PROBLEM.subjectTo(Constraint.atMost("cost", 1).forGroup("dairy", List.of("mlik"))))
                .hasMessageContaining("unknown product \"mlik\". Did you mean milk?");
    }

    @Test
    void productsNeedNamesOfTheirOwn() {
        assertThatThrownBy(() -> Problem.of(List.of(MILK, MILK))).hasMessageContaining("Two products are named milk");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1, -0.5, Double.NaN})
    void aDiscountLiesStrictlyBetweenZeroAndOne(double discount) {
        assertThatThrownBy(() -> Criterion.discounted(discount))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("above 0 and below 1");
    }
}
