package io.cmdp4j.trainers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.EpisodicEnvironment;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.Simulator;
import io.cmdp4j.core.internal.Blend;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.NetworkPolicy;
import io.cmdp4j.trainers.internal.exact.ExactMeasures;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sums over episodes, on a slippery lake whose optimum a backward induction in this test gives. */
class EpisodesTest {
    private static final int LIMIT = 30;
    private static final String MAP = "SFFFFHFHFFFHHFFG";
    private static final Settings EXACT = Settings.defaults().with(Training.METHOD, Training.Method.EXACT);
    private static final Settings SMALL = Settings.defaults()
            .with(Training.ITERATIONS, 120)
            .with(Training.HIDDEN_LAYERS, List.of(32))
            .with(Training.PATHS, 64)
            .with(Evaluator.PERIODS, 400_000);
    private static final double BEST_WITH_FEW_HOLES = bestWithHoles(0.08);

    private static TrainingResult optimum;

    /** Not in the initialiser, for which the trainer's threads would wait. */
    @BeforeAll
    static void solveWithoutALimit() {
        optimum = new Trainer(EXACT).train(lake());
    }

    /**
     * Four by four cells. A move goes as meant or to either side. An episode begins in cell 0 or, a quarter of the
     * time, 2.
     */
    private record Lake(boolean listsStarts) implements EpisodicEnvironment, FiniteEnvironment {
        @Override
        public List<String> stateNames() {
            return List.of("cell");
        }

        @Override
        public List<String> actionNames() {
            return List.of("left", "down", "right", "up");
        }

        @Override
        public List<String> measureNames() {
            return List.of("goal", "hole");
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
        public List<Start> episodeStarts() {
            return listsStarts
                    ? List.of(new Start(0.75, start()), new Start(0.25, new double[] {2}))
                    : List.of(new Start(1, start()));
        }

        @Override
        public double[] episodeStart(RandomGenerator random) {
            return new double[] {random.nextInt(4) == 0 ? 2 : 0};
        }

        @Override
        public boolean isFinal(double[] state) {
            return "HG".indexOf(MAP.charAt((int) state[0])) >= 0;
        }

        @Override
        public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
            next[0] = moved((int) state[0], action + (int) (3 * draws[0]) + 3);
            measures[0] = MAP.charAt((int) next[0]) == 'G' ? 1 : 0;
            measures[1] = MAP.charAt((int) next[0]) == 'H' ? 1 : 0;
        }

        @Override
        public void outcomes(double[] state, int action, Outcomes outcomes) {
            for (int slip = 0; slip < 3; slip++) {
                double[] next = new double[1];
                double[] measures = new double[2];
                step(state, action, new double[] {(slip + 0.5) / 3}, next, measures);
                outcomes.add(1.0 / 3, next, measures);
            }
        }
    }

    /** Some doors, each with its own key, at −1 for every try. It can only be played. */
    private static final class Corridor implements Simulator {
        private final int doors;
        private int door;

        Corridor(int doors) {
            this.doors = doors;
        }

        @Override
        public List<String> stateNames() {
            return List.of("door");
        }

        @Override
        public List<String> actionNames() {
            return List.of("0", "1", "2");
        }

        @Override
        public List<String> measureNames() {
            return List.of("reward");
        }

        @Override
        public double[] reset(long seed) {
            door = 0;
            return new double[1];
        }

        @Override
        public Transition step(int action) {
            door += action == door % 3 ? 1 : 0;
            return new Transition(new double[] {door}, new double[] {-1}, door == doors, false);
        }
    }

    private static int moved(int cell, int way) {
        int row = cell / 4 + (way % 4 == 1 ? 1 : way % 4 == 3 ? -1 : 0);
        int column = cell % 4 + (way % 4 == 2 ? 1 : way % 4 == 0 ? -1 : 0);
        return row < 0 || row > 3 || column < 0 || column > 3 ? cell : 4 * row + column;
    }

    /** The most goals less price times holes. */
    private static double best(double price) {
        double[] values = new double[16];
        for (int left = 1; left <= LIMIT; left++) {
            double[] later = values;
            values = Vectors.of(
                    16,
                    cell -> IntStream.range(0, 4)
                            .mapToDouble(action -> IntStream.range(3, 6)
                                            .map(slip -> moved(cell, action + slip))
                                            .mapToDouble(next -> MAP.charAt(next) == 'G'
                                                    ? 1
                                                    : MAP.charAt(next) == 'H' ? -price : later[next])
                                            .sum()
                                    / 3)
                            .max()
                            .orElseThrow());
        }
        return 0.75 * values[0] + 0.25 * values[2];
    }

    private static double bestWithHoles(double most) {
        return IntStream.range(0, 4000)
                .mapToDouble(step -> best(step / 1000.0) + most * step / 1000)
                .min()
                .orElseThrow();
    }

    private static Problem lake(Constraint... limits) {
        return Problem.of(new Lake(true))
                .under(Criterion.episodes(LIMIT))
                .maximize("goal")
                .subjectTo(limits);
    }

    @Test
    void theExactMethodGivesTheOptimumWithAndWithoutALimit(@TempDir Path folder) {
        Problem safe = lake(Constraint.atMost("hole", 0.08));
        TrainingResult limited = new Trainer(EXACT).train(safe);
        limited.policy().save(folder.resolve("policy.json"));
        TrainedPolicy loaded = TrainedPolicy.load(folder.resolve("policy.json"), safe);
        Evaluation played = new Evaluator(safe, 1, 2_000_000).evaluate(loaded.mixtures());

        assertThat(optimum.evaluation().objective().mean()).isCloseTo(best(0), within(1e-9));
        assertThat(limited.evaluation().objective().mean())
                .isCloseTo(BEST_WITH_FEW_HOLES, within(2e-5))
                .isLessThan(best(0) - 0.01);
        assertThat(limited.evaluation().measure("hole").mean()).isCloseTo(0.08, within(1e-9));
        assertThat(loaded.product("Lake").stateNames()).containsExactly("cell", "episode_period");
        assertThat(loaded.mixtures().get(0).members()).hasSize(1);
        assertThat(safe.measureNames())
                .containsExactly("goal", "hole", "episode_length")
                .allSatisfy(measure -> assertThat(played.measure(measure).mean())
                        .isCloseTo(
                                limited.evaluation().measure(measure).mean(),
                                within(2 * played.measure(measure).ci95())));
    }

    @Test
    void startsThatAreOnlyDrawnAreSimulatedAndRefusedByTheExactMethod() {
        Problem drawn =
                Problem.of(new Lake(false)).under(Criterion.episodes(LIMIT)).maximize("goal");
        Estimate goals = new Evaluator(drawn, 1, 1_000_000)
                .evaluate(optimum.policy().mixtures())
                .objective();

        assertThat(goals.mean()).isCloseTo(best(0), within(2 * goals.ci95()));
        assertThatThrownBy(() -> new Trainer(EXACT).train(drawn))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("episodeStarts");
    }

    /** The network does not see the period, which costs it a few per cent here. */
    @ParameterizedTest
    @CsvSource({"NEURAL, 0.88, 1", "TABULAR, 0.97, 2"})
    void learnersKeepAChanceOfFailure(Training.Method method, double share, int stateNumbers) {
        Problem safe = lake(Constraint.atMost("hole", 0.08));
        TrainingResult result =
                new Trainer(SMALL.with(Training.METHOD, method).with(Training.ITERATIONS, 300)).train(safe);
        Evaluation exact = ExactMeasures.of(safe, result.policy().mixtures()).orElseThrow();

        assertThat(exact.meetsAllLimits()).isTrue();
        assertThat(exact.objective().mean()).isGreaterThan(share * BEST_WITH_FEW_HOLES);
        assertThat(result.policy().product("Lake").stateNames()).hasSize(stateNumbers);
        assertThat(result.history()
                        .get(result.history().size() - 1)
                        .episodeLength()
                        .orElseThrow())
                .isCloseTo(exact.measure("episode_length").mean(), withinPercentage(25));
    }

    @Test
    void aSimulatorWithAConstantRewardIsLearnedUnderADiscount() {
        TrainingResult result = new Trainer(SMALL.with(Training.ITERATIONS, 40).with(Evaluator.PERIODS, 90_000))
                .train(Problem.of(new Corridor(5)).maximize("reward").under(Criterion.discounted(0.99)));

        assertThat(result.evaluation().objective().mean()).isCloseTo(Math.pow(0.99, 5) - 1, within(0.001));
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void trainingEndsEarlyOnceNothingImprovesAndKeepsToABudget() {
        Problem problem = Problem.of(new Corridor(5)).maximize("reward").under(Criterion.episodes(100));
        Settings brief = Settings.defaults()
                .with(Training.HIDDEN_LAYERS, List.of(16))
                .with(Training.PATHS, 16)
                .with(Evaluator.PERIODS, 5000);
        TrainingResult result = new Trainer(brief).train(problem);

        assertThat(result.evaluation().objective().mean()).isEqualTo(-5);
        assertThat(result.policy().product("Corridor").act(4)).isEqualTo("1");
        assertThat(result.history().size()).isLessThan(result.history().get(0).total() * 2 / 3);
        // A round plays 16 × 32 periods to learn from, and at most three times as many for its figures.
        assertThat(new Trainer(brief.with(Training.STEPS, 20_480.0))
                        .train(problem)
                        .history())
                .hasSize(10);
    }

    /** A checkpoint of format 1 has no indicators for categories, and neither has one that saw fewer values. */
    @Test
    void aCheckpointKeepsTheInputsThatItWasTrainedWith(@TempDir Path folder) {
        Settings brief = SMALL.with(Training.ITERATIONS, 4).with(Evaluator.PERIODS, 5000);
        Function<Integer, TrainingResult> training = doors -> new Trainer(brief)
                .checkpointingIn(folder)
                .train(Problem.of(new Corridor(doors)).maximize("reward").under(Criterion.episodes(100)));
        assertThat(training.apply(2).history()).hasSize(4);

        assertThat(Blend.leaves(training.apply(5).policy().mixtures().get(0)))
                .allSatisfy(policy ->
                        assertThat(((NetworkPolicy) policy).encoder().size()).isEqualTo(1));
        assertThat(Blend.leaves(new Trainer(brief)
                        .train(Problem.of(new Corridor(5)).under(Criterion.episodes(100)))
                        .policy()
                        .mixtures()
                        .get(0)))
                .allSatisfy(policy ->
                        assertThat(((NetworkPolicy) policy).encoder().size()).isEqualTo(1 + 8));
    }

    @Test
    void tiesAndAResultNoBetterThanChanceAreTold() {
        Settings brief = SMALL.with(Training.ITERATIONS, 2).with(Evaluator.PERIODS, 20_000);
        List<String> heard = new ArrayList<>();
        Trainer trainer = new Trainer(brief).watchedBy(new TrainingListener() {
            @Override
            public void warned(String message) {
                heard.add(message);
            }
        });

        assertThat(trainer.train(Problem.of(new Corridor(5)).maximize("reward")).warnings())
                .isEqualTo(heard)
                .singleElement()
                .asString()
                .contains("Policies tie", "Criterion.episodes");
        // The goal is more than two moves from either start.
        assertThat(trainer.train(lake().under(Criterion.episodes(2))).warnings())
                .singleElement()
                .asString()
                .contains("no better than a random policy", "effort: thorough");
    }
}
