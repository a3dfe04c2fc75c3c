package io.cmdp4j.trainers.internal.selection;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RuleFamily;
import io.cmdp4j.core.Settings;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.training.TrainingRun;
import io.cmdp4j.trainers.internal.workers.Candidate;
import io.cmdp4j.trainers.internal.workers.Cluster;
import io.cmdp4j.trainers.internal.workers.Workers;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class MixtureSelectorTest {
    private static final int PERIODS = 40_000;
    private static final double LIMIT = 0.3;

    /** Care costs 1 and never fails. Without it, every second step does. The careless steps note their draws. */
    private record Chore(Queue<Double> seen) implements Environment, RuleFamily {
        Chore() {
            this(new ConcurrentLinkedQueue<>());
        }

        @Override
        public List<String> stateNames() {
            return List.of("constant");
        }

        @Override
        public List<String> actionNames() {
            return List.of("careless", "careful");
        }

        @Override
        public List<String> measureNames() {
            return List.of("cost", "failures");
        }

        @Override
        public int drawCount() {
            return 2;
        }

        @Override
        public double[] start() {
            return new double[1];
        }

        @Override
        public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
            if (action == 0) {
                seen.add(draws[0]);
            }
            next[0] = 0;
            measures[0] = action;
            // Of two draws, since stratified draws would get the share below a fixed half exactly.
            measures[1] = action == 0 && draws[0] < draws[1] ? 1 : 0;
        }

        @Override
        public Policy rule(List<Integer> parameters) {
            return state -> new double[] {1 - parameters.get(0), parameters.get(0)};
        }

        @Override
        public List<List<Integer>> starts() {
            return List.of(List.of(0), List.of(1));
        }

        Problem problem() {
            return Problem.of(this)
                    .subjectTo(Constraint.atMost("failures", LIMIT))
                    .comparedWith(List.of(new Baseline("habit", false, List.of(this))));
        }

        /** The true rate of failures of the mixture that is chosen. */
        double select(long seed) {
            Lagrangian lagrangian = new Lagrangian(problem());
            Workers workers = Cluster.LOCAL.workers(
                    lagrangian,
                    TrainingRun.learnerFactory(lagrangian, Settings.defaults().with(Training.SEED, seed)));
            List<Candidate> habits = starts().stream()
                    .<Candidate>map(habit -> new Candidate.Rule(0, habit))
                    .toList();
            MixtureWeights choice = new MixtureSelector(
                            new ProductGroups(lagrangian, workers, false),
                            lagrangian.bounds(),
                            new Precision(PERIODS, false))
                    .select(List.of(habits), false)
                    .weights();
            return choice.weights().get(0).get(0) / 2;
        }
    }

    @Test
    void theTrueUsageLiesJustInsideTheLimitWhateverTheSeed() {
        assertThat(LongStream.rangeClosed(1, 20).mapToDouble(seed -> new Chore().select(seed)))
                .allSatisfy(failures -> assertThat(failures).isBetween(0.97 * LIMIT, LIMIT));
    }

    @Test
    void eachStageAndTheEvaluationHaveRandomNumbersOfTheirOwn() {
        Chore chore = new Chore();

        chore.select(1);
        new Evaluator(chore.problem(), 1, PERIODS).evaluate(chore.rule(List.of(0)));

        assertThat(chore.seen().size()).isGreaterThan(2 * PERIODS);
        assertThat(Set.copyOf(chore.seen()).size()).isEqualTo(chore.seen().size());
    }
}
