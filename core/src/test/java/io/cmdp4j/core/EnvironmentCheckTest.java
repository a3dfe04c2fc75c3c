package io.cmdp4j.core;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EnvironmentCheckTest {
    enum Fault {
        NONE,
        RANDOM,
        WRITES_STATE,
        FORGETS_MEASURE,
        THROWS,
        DEAD_END,
        SUM,
        UNLISTED,
        CHANCES,
        MEASURE,
        FORECAST
    }

    /** A counter that goes up with chance 0.3 and stops at 5. */
    record Counter(Fault fault, Random own) implements FiniteEnvironment {
        @Override
        public List<String> stateNames() {
            return List.of("count");
        }

        @Override
        public List<String> actionNames() {
            return List.of("wait");
        }

        @Override
        public List<String> measureNames() {
            return List.of("cost");
        }

        @Override
        public int drawCount() {
            return 1;
        }

        @Override
        public double[] start() {
            return new double[1];
        }

        @Override
        public ActionMask mask() {
            return (state, action) -> fault != Fault.DEAD_END || state[0] < 3;
        }

        @Override
        public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
            if (fault == Fault.THROWS && state[0] == 3) {
                throw new ArithmeticException("too high");
            }
            next[0] = Math.min(5, state[0] + ((fault == Fault.RANDOM ? own.nextDouble() : draws[0]) < 0.3 ? 1 : 0));
            if (fault != Fault.FORGETS_MEASURE) {
                measures[0] = next[0];
            }
            state[0] += fault == Fault.WRITES_STATE ? 1 : 0;
        }

        @Override
        public void outcomes(double[] state, int action, Outcomes outcomes) {
            double[] up = {Math.min(5, state[0] + (fault == Fault.UNLISTED ? 2 : 1))};
            double chance = fault == Fault.CHANCES ? 0.5 : 0.3;
            outcomes.add(chance, up, fault == Fault.MEASURE ? state : up);
            outcomes.add(fault == Fault.SUM ? 0.6 : 1 - chance, state, state);
        }

        @Override
        public Optional<Forecast> forecast() {
            return fault != Fault.FORECAST
                    ? Optional.empty()
                    : Optional.of((state, action, measures, moments) -> {
                        measures[0] = state[0] + 0.3;
                        Arrays.setAll(moments, power -> Math.pow(measures[0], power + 1));
                    });
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "RANDOM | different results for the same draws",
                "WRITES_STATE | changes the state",
                "FORGETS_MEASURE | [cost] = [NaN]",
                "THROWS | In the state 3, under the action wait, Counter throws java.lang.ArithmeticException: too high",
                "DEAD_END | In the state 3, Counter allows no action",
                "SUM | sum to 0.9",
                "UNLISTED | can step to 1, which its outcomes do not list",
                "CHANCES | chance of 1 is 0.5",
                "MEASURE | mean of cost is 0",
                "FORECAST | count^2 is 0.09",
            })
    void eachFaultIsNamed(Fault fault, String expected) {
        EnvironmentCheck.verify(new Counter(Fault.NONE, null));

        assertThatThrownBy(() -> EnvironmentCheck.verify(new Counter(fault, new Random(1))))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(expected);
    }
}
