package io.cmdp4j.trainers.internal.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CopiesTrainingTest {
    @ParameterizedTest
    @CsvSource({"90, 10000, true", "70, 10000, false", "90, 1000000, false"})
    void replayIsSuggestedWhereSlowStepsTookMostOfTheTime(int seconds, long steps, boolean suggested) {
        assertThat(CopiesTraining.replayAdvice(Duration.ofSeconds(seconds), Duration.ofSeconds(100), steps)
                        .isPresent())
                .isEqualTo(suggested);
    }
}
