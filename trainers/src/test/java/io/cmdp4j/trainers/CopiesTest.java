package io.cmdp4j.trainers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Control;
import io.cmdp4j.core.ControlSimulator;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RuleFamily;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.Simulator;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CopiesTest {
    /** Each period has a level between 1 and 2. An effort e earns level·e − e²/2, and uses e. */
    static final class Effort implements ControlSimulator {
        private final double least;
        private Random random = new Random(0);
        private double level;

        Effort() {
            this(0);
        }

        Effort(double least) {
            this.least = least;
        }

        @Override
        public List<String> stateNames() {
            return List.of("level");
        }

        @Override
        public List<Control> controls() {
            return List.of(Control.between("effort", least, 3));
        }

        @Override
        public List<String> measureNames() {
            return List.of("gain", "used");
        }

        @Override
        public double[] reset(long seed) {
            random = new Random(seed);
            return next();
        }

        private double[] next() {
            level = 1 + random.nextDouble();
            return new double[] {level};
        }

        @Override
        public Simulator.Transition step(double[] action) {
            double[] measures = {level * action[0] - action[0] * action[0] / 2, action[0]};
            return new Simulator.Transition(next(), measures, false, false);
        }
    }

    private static final Problem EFFORT =
            Problem.ofCopies(Effort::new).under(Criterion.episodes(5)).maximize("gain");

    private static TrainingResult train(Problem problem, Settings settings) {
        return new Trainer(settings.with(Evaluator.PERIODS, 40_000)).train(problem);
    }

    @Test
    void aContinuousControlFindsItsOptimumAndIsStored(@TempDir Path folder) {
        TrainingResult result = train(EFFORT, Settings.defaults().with(Training.STEPS, 60_000.0));
        result.policy().save(folder.resolve("policy.json"));

        for (double level : new double[] {1.2, 1.8}) {
            double[] effort = result.policy().product("Effort").controls(level);
            assertThat(effort[0]).isCloseTo(level, within(0.12));
            assertThat(TrainedPolicy.load(folder).product("Effort").controls(level))
                    .isEqualTo(effort);
        }
    }

    /** At the price λ the best effort is level − λ. A mean effort of 1 needs λ = 0.5, and earns 1 + 1/24 a period. */
    @Test
    void aLimitIsKeptAtItsPrice() {
        TrainingResult result = train(
                EFFORT.subjectTo(Constraint.atMost("used", 5)),
                Settings.defaults().with(Training.STEPS, 300_000.0));

        assertThat(result.evaluation().meetsAllLimits()).isTrue();
        assertThat(result.evaluation().objective().mean()).isCloseTo(5 * (1 + 1 / 24.0), within(0.2));
        assertThat(result.shadowPrices().get(0)).isCloseTo(0.5, within(0.2));
        assertThat(result.shadowPrices().get(0))
                .isCloseTo(0.5, within(result.shadowPriceErrors().get(0)));
        assertThat(result.shadowPriceErrors().get(0)).isLessThan(0.3);
        assertThat(result.history().get(result.history().size() / 5).prices()).containsExactly(0.0);
    }

    /** A random effort between −3 and 3 uses nothing. A mean effort of 0.4 needs λ = 1.1, and earns (7/3 − λ²)/2. */
    @Test
    void aLimitThatTheRandomPolicyKeepsHasItsPriceEarly() {
        TrainingResult result = train(
                Problem.ofCopies(() -> new Effort(-3))
                        .under(Criterion.episodes(5))
                        .maximize("gain")
                        .subjectTo(Constraint.atMost("used", 2)),
                Settings.defaults().with(Training.STEPS, 300_000.0));

        assertThat(result.evaluation().meetsAllLimits()).isTrue();
        assertThat(result.evaluation().objective().mean()).isCloseTo(2.5 * (7 / 3.0 - 1.21), within(0.3));
        assertThat(earlyPrice(result)).isCloseTo(1.1, within(0.4));
    }

    private static double earlyPrice(TrainingResult result) {
        return result.history().get(result.history().size() / 4).prices().get(0);
    }

    @Test
    void aFinishedTrainingGoesOnWithMoreSteps(@TempDir Path folder) {
        Function<Settings, List<Iteration>> rounds = settings ->
                new Trainer(settings).checkpointingIn(folder).train(EFFORT).history();
        List<Iteration> first = rounds.apply(Settings.defaults());
        long steps = first.get(first.size() - 1).steps();

        List<Iteration> more = rounds.apply(Settings.defaults().with(Training.STEPS, steps + 30_000.0));

        assertThat(steps).isBetween(40_000L, 400_000L);
        assertThat(more.get(more.size() - 1).steps()).isBetween(steps + 20_000, steps + 30_000);
        assertThat(more.get(first.size() - 1).objective())
                .isEqualTo(first.get(first.size() - 1).objective());
    }

    /** Two rounds are too few to learn anything. The best effort earns 7/6 a period. */
    @Test
    void aTrainingStartsFromARuleOrFromAnEarlierRun(@TempDir Path folder) {
        Policy level = new Policy() {
            @Override
            public double[] probabilities(double[] state) {
                throw new AssertionError("A control has no list of actions.");
            }

            @Override
            public double[] controls(double[] state, RandomGenerator random) {
                return state.clone();
            }
        };
        RuleFamily family = new RuleFamily() {
            @Override
            public Policy rule(List<Integer> parameters) {
                return level;
            }

            @Override
            public List<List<Integer>> starts() {
                return List.of(List.of(0));
            }
        };
        Problem wide = Problem.ofCopies(() -> new Effort(-300))
                .under(Criterion.episodes(5))
                .maximize("gain");
        Settings brief = Settings.defaults().with(Training.ITERATIONS, 2);

        TrainingResult guided = train(wide.comparedWith(List.of(new Baseline("level", false, List.of(family)))), brief);
        guided.policy().save(folder.resolve("policy.json"));
        TrainingResult started = train(wide, brief.with(Training.START_FROM, folder.toString()));

        assertThat(guided.comparison().baseline("level").objective().mean()).isCloseTo(35 / 6.0, within(0.05));
        assertThat(guided.evaluation().objective().mean()).isCloseTo(35 / 6.0, within(0.1));
        assertThat(started.evaluation().objective().mean()).isCloseTo(35 / 6.0, within(0.1));
        assertThat(train(wide, brief).evaluation().objective().mean()).isNegative();
    }

    /** A mean effort of e ≤ 1.5 earns 1.5·e − e²/2 + 1/24 a period. */
    @Test
    void eachPointOfAFrontierStartsFromTheLast() {
        List<TrainingResult> points = new Trainer(
                        Settings.defaults().with(Training.STEPS, 200_000.0).with(Evaluator.PERIODS, 20_000))
                .frontier(
                        EFFORT, List.of(List.of(Constraint.atMost("used", 5)), List.of(Constraint.atMost("used", 6))));

        assertThat(points.get(1).history().get(0).values().get(0)).isCloseTo(5, within(0.5));
        assertThat(points.get(1).history())
                .hasSizeLessThan(points.get(0).history().size() / 2);
        assertThat(points.get(1).evaluation().objective().mean()).isCloseTo(5 * (1.08 + 1 / 24.0), within(0.15));
    }

    @Test
    void threadsDoNotChangeTheResult() {
        Settings few = Settings.defaults().with(Training.ITERATIONS, 5);

        assertThat(train(EFFORT, few.with(Training.THREADS, 1)).evaluation().objective())
                .isEqualTo(train(EFFORT, few.with(Training.THREADS, 3))
                        .evaluation()
                        .objective());
    }

    @Test
    void whatCopiesCannotDoIsRefused() {
        assertThatThrownBy(() -> train(EFFORT, Settings.defaults().with(Training.METHOD, Training.Method.EXACT)))
                .hasMessageContaining("Use the method neural");
        assertThatThrownBy(() -> Control.between("x", 1, 0)).hasMessageContaining("must run upward");
    }
}
