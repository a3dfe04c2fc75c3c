package io.cmdp4j.planning;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.fixtures.TestFiles;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WardsJobTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "problem.arrival_rates=[8] | arrival_rates has [8.0], but beds lists 2 wards",
                "problem.overflow_costs=[[0, 1], [1]] | overflow_costs has [1.0], but beds lists 2 wards",
                "problem.waiting_costs=[3, -1] | waiting_costs is [3, -1], but must be 0 or more",
                "problem={type: wards, beds: [10,10,10,10], arrival_rates: [1,1,1,1], discharge_probabilities: [1,1,1,1], waiting_costs: [1,1,1,1], overflow_costs: [[0,1,1,1],[1,0,1,1],[1,1,0,1],[1,1,1,0]], queue_capacity: 9} | 6,690,585,616 assignments",
            })
    void badWardsAreRefusedByName(String change, String expected) {
        assertThat(Runs.refusal(() -> Job.read(TestFiles.example("paper/wards-1.yaml"), change)))
                .contains(expected);
    }
}
