package io.cmdp4j.trainers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Control;
import io.cmdp4j.core.ControlSimulator;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.Simulator;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small simulators in copies, whose best values under each criterion are known. */
class CopiesObjectiveTest {
    /** A simulator of one control and two measures, gain and used, that is given by its step. */
    abstract static class Small implements ControlSimulator {
        Random random = new Random(0);
        double[] state = {};
        int period;

        @Override
        public String name() {
            return "small";
        }

        @Override
        public List<String> stateNames() {
            return List.of("a", "b");
        }

        @Override
        public List<Control> controls() {
            return List.of(Control.among("choice", 2));
        }

        @Override
        public List<String> measureNames() {
            return List.of("gain", "used");
        }

        @Override
        public double[] reset(long seed) {
            random = new Random(RandomStream.of(seed, "", "", 0).nextLong());
            period = 0;
            state = new double[2];
            return state;
        }

        Simulator.Transition to(double a, double b, double gain, double used, boolean ends) {
            period++;
            state = new double[] {a, b};
            return new Simulator.Transition(state, new double[] {gain, used}, ends, false);
        }
    }

    /** The first action takes 1 now, or 2 at the end, which comes after 60 to 140 periods. The state has no clock. */
    static final class Late extends Small {
        @Override
        public Simulator.Transition step(double[] action) {
            double waits = period == 0 ? action[0] : state[1];
            boolean ends = period >= 60 && random.nextInt(141 - period) == 0;
            return to(1, waits, period == 0 ? 1 - waits : ends ? 2 * waits : 0, 0, ends);
        }
    }

    /** A queue of 30 places at most. Each who waits costs 1 a period, and the fast server 8. */
    static final class Queue extends Small {
        @Override
        public Simulator.Transition step(double[] action) {
            int leaves = random.nextDouble() < (action[0] > 0 ? 0.8 : 0.35) && state[0] > 0 ? 1 : 0;
            int comes = random.nextDouble() < 0.4 ? 1 : 0;
            return to(Math.min(30, state[0] - leaves + comes), 0, -state[0] - 8 * action[0], action[0], false);
        }
    }

    /** Walk on, or cash in n²/3 at step n, up to 19. */
    static final class Corridor extends Small {
        @Override
        public Simulator.Transition step(double[] action) {
            int place = period + 1;
            boolean ends = action[0] == 0 || place == 19;
            return to(1, place, ends ? Math.max(1, place * place / 3.0) : 0, 1, ends);
        }
    }

    private static TrainingResult train(Problem problem, double steps) {
        return new Trainer(Settings.defaults().with(Training.STEPS, steps)).train(problem.maximize("gain"));
    }

    @Test
    void aLateRewardCountsInFullWithoutAClock() {
        TrainingResult result = train(Problem.ofCopies(Late::new).under(Criterion.episodes(200)), 40_000);

        assertThat(result.evaluation().episodes("gain")).hasSizeGreaterThan(100).containsOnly(2.0);
    }

    /** The optima are those of value iteration on the queue's chain. */
    @ParameterizedTest
    @CsvSource({"0.9, -1.5113", "0.99, -3.2868", "1, -3.5"})
    void aQueueIsRunWellUnderADiscountAndInTheLongRun(double discount, double best) {
        TrainingResult result = train(
                Problem.ofCopies(Queue::new).under(discount < 1 ? Criterion.discounted(discount) : Criterion.average()),
                80_000);

        assertThat(result.evaluation().objective().mean()).isCloseTo(best, withinPercentage(4));
        assertThat(result.history().stream()
                        .skip(50)
                        .mapToDouble(Iteration::objective)
                        .average()
                        .orElseThrow())
                .isCloseTo(best, withinPercentage(8));
        assertThat(result.warnings()).isEmpty();
    }

    /** It pays 0, 1, 0, 1 and so on. */
    @ParameterizedTest
    @CsvSource({"0.8, 0.44444", "1, 0.5"})
    void aCycleCountsEachPhaseByItsWeight(double discount, double value) {
        Supplier<Small> flipping = () -> new Small() {
            @Override
            public Simulator.Transition step(double[] action) {
                return to(0, 0, period % 2, 0, false);
            }
        };
        Problem problem =
                Problem.ofCopies(flipping).under(discount < 1 ? Criterion.discounted(discount) : Criterion.average());

        assertThat(new Evaluator(problem, 1, 4000)
                        .evaluate(state -> new double[] {1, 0})
                        .measure("gain")
                        .mean())
                .isCloseTo(value, within(1e-4));
    }

    @Test
    void anAverageOverEpisodesThatEndIsWarnedOf() {
        assertThat(train(Problem.ofCopies(Corridor::new), 2000).warnings())
                .anyMatch(text -> text.contains("Episodes end here"));
    }

    /** Half of the episodes go to the end, for 120⅓ in 19 periods, and the others take 1 at once. */
    @Test
    void aLimitIsUsedByRandomising() {
        TrainingResult result = train(
                Problem.ofCopies(Corridor::new).under(Criterion.episodes(100)).subjectTo(Constraint.atMost("used", 10)),
                500_000);

        assertThat(result.evaluation().meetsAllLimits()).isTrue();
        assertThat(result.evaluation().objective().mean()).isCloseTo(182 / 3.0, withinPercentage(7));
        assertThat(result.shadowPrices().get(0))
                .isCloseTo(358 / 54.0, within(result.shadowPriceErrors().get(0)));
    }

    @ParameterizedTest
    @CsvSource({"-10000, 10000, 37", "0, 100000, 70000"})
    void aWideControlFindsItsScale(double low, double high, double best) {
        Supplier<Small> aiming = () -> new Small() {
            @Override
            public List<Control> controls() {
                return List.of(Control.between("amount", low, high));
            }

            @Override
            public Simulator.Transition step(double[] action) {
                return to(0, 0, -Math.abs(action[0] - best), 0, false);
            }
        };

        TrainingResult result = train(Problem.ofCopies(aiming).under(Criterion.episodes(8)), 60_000);

        assertThat(result.policy().product("small").controls(0, 0)[0]).isCloseTo(best, withinPercentage(2));
    }
}
