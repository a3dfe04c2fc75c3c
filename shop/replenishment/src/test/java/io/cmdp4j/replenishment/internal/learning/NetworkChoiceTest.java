package io.cmdp4j.replenishment.internal.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.replenishment.internal.policy.LevelRange;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkChoiceTest {
    /** Savings of 1% ± 2% in turn, each with this standard error. */
    private static List<NetworkChoice.Trial> trials(double error) {
        return IntStream.range(0, 400)
                .mapToObj(
                        index -> new NetworkChoice.Trial(index % 2 == 0 ? 0.03 : -0.01, error * error, LevelRange.NONE))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"0.02, -0.01, 0.009", "0.001, -0.01, -0.01"})
    void aSavingIsDrawnTowardItsKindsAsFarAsItIsLuck(double error, double measured, double expected) {
        NetworkChoice.Trial pooled = NetworkChoice.pooling(trials(error))
                .apply(new NetworkChoice.Trial(measured, error * error, LevelRange.NONE));

        assertThat(pooled.saving()).isCloseTo(expected, within(0.0005));
    }
}
