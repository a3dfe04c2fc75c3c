package io.cmdp4j.trainers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.EpisodicEnvironment;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.trainers.internal.exact.ExactMeasures;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OwnEnvironmentTest {
    private static final Settings SMALL = Settings.defaults()
            .with(Training.ITERATIONS, 80)
            .with(Training.HIDDEN_LAYERS, List.of(24, 24))
            .with(Evaluator.PERIODS, 400_000);

    /** Six squares from home. Walking moves one; running moves two, but a tenth of the time trips and moves none. */
    record Trip(AtomicBoolean broken) implements EpisodicEnvironment, FiniteEnvironment {
        @Override
        public List<String> stateNames() {
            return List.of("left");
        }

        @Override
        public List<String> actionNames() {
            return List.of("walk", "run");
        }

        @Override
        public List<String> measureNames() {
            return List.of("cost", "falls", "arrivals");
        }

        @Override
        public int drawCount() {
            return 1;
        }

        @Override
        public double[] start() {
            return new double[] {6};
        }

        @Override
        public boolean isFinal(double[] state) {
            return state[0] <= 0;
        }

        @Override
        public ActionMask mask() {
            return (state, action) -> state[0] > action;
        }

        @Override
        public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
            boolean falls = action == 1 && draws[0] < 0.1;
            next[0] = state[0] - (falls ? 0 : 1 + action);
            measures[0] = broken.get() ? Double.NaN : 1;
            measures[1] = falls ? 1 : 0;
            measures[2] = next[0] == 0 ? 1 : 0;
        }

        @Override
        public void outcomes(double[] state, int action, Outcomes outcomes) {
            for (double draw : new double[] {0, 0.5}) {
                double[] next = new double[1];
                double[] measures = new double[3];
                step(state, action, new double[] {draw}, next, measures);
                outcomes.add(draw == 0 ? 0.1 : 0.9, next, measures);
            }
        }
    }

    private static Problem trip(Problem problem, boolean discounted) {
        return discounted
                ? problem.under(Criterion.discounted(0.9)).subjectTo(Constraint.atMost("falls", 0.012))
                : problem.maximize("arrivals").subjectTo(Constraint.atMost("falls", 0.05));
    }

    @Test
    void anEpisodeEndsUnderADiscountAndBeginsAgainUnderTheAverage() {
        Problem problem = Problem.of(new Trip(new AtomicBoolean()));
        Policy walking = state -> new double[] {1, 0};

        assertThat(new Evaluator(problem, 1, 10_000)
                        .evaluate(walking)
                        .measure("arrivals")
                        .mean())
                .isCloseTo(1.0 / 6, within(1e-9));
        assertThat(new Evaluator(problem.under(Criterion.discounted(0.9)), 1, 10_000)
                        .evaluate(walking)
                        .objective()
                        .mean())
                .isCloseTo(1 - Math.pow(0.9, 6), within(1e-9));
        // Running half the time moves 0.5 + 0.5 × 1.8 squares a period.
        assertThat(Bound.of(trip(problem, false)).value()).isCloseTo(1.4 / 6, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({
        "NEURAL, false, true",
        "NEURAL, true, true",
        "NEURAL, true, false",
        "LINEAR, false, true",
        "LINEAR, false, false"
    })
    void everyRouteComesCloseToTheOptimum(Training.Method method, boolean modelFree, boolean discounted) {
        Trip trip = new Trip(new AtomicBoolean());
        double optimum = Bound.of(trip(Problem.of(trip), discounted)).value();

        TrainingResult result = new Trainer(SMALL.with(Training.METHOD, method))
                .train(trip(modelFree ? Problem.of(new Replay(trip)) : Problem.of(trip), discounted));

        Evaluation exact = ExactMeasures.of(
                        trip(Problem.of(trip), discounted), result.policy().mixtures())
                .orElseThrow();
        assertThat(exact.meetsAllLimits()).isTrue();
        assertThat(exact.objective().mean()).isCloseTo(optimum, withinPercentage(3));
        assertThat(result.evaluation().objective().mean())
                .isCloseTo(
                        exact.objective().mean(),
                        within(2 * result.evaluation().objective().ci95() + 1e-6));
    }

    @Test
    void aFaultNamesItsPlaceAndLeavesTheCheckpoint(@TempDir Path folder) {
        AtomicBoolean broken = new AtomicBoolean();
        Problem problem = trip(Problem.of(new Trip(broken)), true);
        Trainer trainer = new Trainer(SMALL.with(Training.ITERATIONS, 10)).checkpointingIn(folder);
        Trainer breaking = trainer.watchedBy(new TrainingListener() {
            @Override
            public void checkpointed(Duration took) {
                broken.set(true);
            }
        });

        assertThatThrownBy(() -> breaking.train(problem))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("In the state 6, under the action", "Trip", "NaN");

        broken.set(false);
        List<Integer> resumedAt = new ArrayList<>();
        trainer.watchedBy(new TrainingListener() {
                    @Override
                    public void resumed(List<Iteration> history) {
                        resumedAt.add(history.size());
                    }
                })
                .train(problem);
        assertThat(resumedAt).singleElement().matches(round -> round > 0);
    }
}
