package io.cmdp4j.trainers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Control;
import io.cmdp4j.core.ControlSimulator;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.Simulator;
import io.cmdp4j.core.internal.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Logs of the small simulators whose answers are known. */
class LogTest {
    private static final Settings QUICK = Settings.defaults().with(Training.EFFORT, Training.Effort.QUICK);

    private static Log logOf(
            ControlSimulator simulator, int rows, int timeLimit, BiFunction<double[], RandomStream, Double> rule) {
        Log log = new Log("log", simulator.stateNames(), simulator.controls(), simulator.measureNames());
        RandomStream random = RandomStream.of(1, "test", "", 0);
        double[] state = simulator.reset(random.nextLong());
        for (int row = 0, age = 1; row < rows; row++, age++) {
            double[] action = {rule.apply(state, random)};
            Simulator.Transition step = simulator.step(action);
            log.add(state, action, step.measures());
            state = step.state();
            if (step.terminated() || age == timeLimit) {
                log.endEpisode();
                state = simulator.reset(random.nextLong());
                age = 0;
            }
        }
        return log;
    }

    private static Problem queue(BiFunction<double[], RandomStream, Double> rule) {
        return logOf(new CopiesObjectiveTest.Queue(), 30_000, 0, rule).problem().maximize("gain");
    }

    private static Policy fastFrom(int waiting) {
        return state -> state[0] >= waiting ? new double[] {0, 1} : new double[] {1, 0};
    }

    /** The best threshold has the optimum of value iteration. */
    @ParameterizedTest
    @CsvSource({"0.99, -3.2868", "1, -3.5"})
    void aPolicyFromARandomLogIsNearTheOptimumAndItsIntervalCoversTheTruth(double discount, double best) {
        Criterion criterion = discount < 1 ? Criterion.discounted(discount) : Criterion.average();

        TrainingResult result = new Trainer(QUICK)
                .train(queue((state, random) -> (double) random.nextInt(2)).under(criterion));

        Estimate truth = new Evaluator(
                        Problem.ofCopies(CopiesObjectiveTest.Queue::new)
                                .under(criterion)
                                .maximize("gain"),
                        1,
                        600_000)
                .evaluate(result.policy().mixtures())
                .objective();
        Estimate said = result.evaluation().objective();
        assertThat(truth.mean()).isCloseTo(best, withinPercentage(6));
        assertThat(said.mean()).isCloseTo(truth.mean(), within(said.ci95() + truth.ci95()));
        assertThat(said.ci95()).isLessThan(0.5);
        assertThat(result.comparison().savingOver("log").mean()).isGreaterThan(0.25);
    }

    @Test
    void theLogsOwnPolicyHasItsMean() {
        Problem problem = queue((state, random) -> random.nextDouble() < 0.7 ? 1.0 : 0.0);

        Estimate used = new Evaluator(problem, 1)
                .evaluate(problem.baselines().get(0).families().get(0).rule(List.of()))
                .measure("used");

        // Two thirds of the rows are held out, and each is a draw of its own.
        assertThat(used.mean()).isCloseTo(0.7, within(0.01));
        assertThat(used.ci95()).isCloseTo(2.04 * Math.sqrt(0.21 / 20_000), withinPercentage(35));
    }

    /** Serving fast only from two on is better, but the log always serves fast unless nobody waits. */
    @Test
    void aLogThatNeverTriedTheBetterActionShowsNoGain() {
        Problem problem = queue((state, random) -> Math.min(1, state[0]));

        TrainingResult result = new Trainer(QUICK).train(problem);

        Estimate gain = result.comparison().savingOver("log");
        assertThat(gain.mean()).isLessThanOrEqualTo(gain.ci95() + 1e-6);
        assertThat(result.policy().product("log").act(1, 0)).isEqualTo("1");
        assertThat(new Evaluator(problem, 1).evaluate(fastFrom(2)).objective().ci95())
                .isGreaterThan(2);
    }

    /** A mean effort of 1 earns 1 + 1/24 a period at best. */
    @Test
    void aContinuousControlKeepsALimitByItsWholeInterval() {
        Problem problem = logOf(new CopiesTest.Effort(), 12_000, 5, (state, random) -> 3 * random.nextDouble())
                .problem()
                .under(Criterion.episodes(5))
                .maximize("gain")
                .subjectTo(Constraint.atMost("used", 5));

        TrainingResult result = new Trainer(QUICK).train(problem);

        Evaluation truth = new Evaluator(
                        Problem.ofCopies(CopiesTest.Effort::new).under(Criterion.episodes(5)), 1, 100_000)
                .evaluate(result.policy().mixtures());
        Estimate used = result.evaluation().measure("used");
        assertThat(used.mean() + used.ci95()).isLessThanOrEqualTo(5);
        assertThat(truth.measure("used").mean()).isLessThanOrEqualTo(5);
        assertThat(truth.measure("gain").mean()).isCloseTo(5 * (1 + 1 / 24.0), withinPercentage(6));
    }

    /**
     * Two places drift back by 0.8 a period under noise of variance 0.25. A push of half the distance makes that 0.3,
     * so each has a mean square of 0.25 / (1 − 0.3²). The log pushes a fifth of it, with noise, and costs 1.9.
     */
    @Test
    void theEstimateForAnotherContinuousRuleCoversItsTrueCost() {
        List<Control> pushes = List.of(Control.between("u", -4, 4), Control.between("v", -4, 4));
        Log log = new Log("log", List.of("x", "y"), pushes, List.of("cost", "effort"));
        RandomStream random = RandomStream.of(1, "test", "", 0);
        double[] places = new double[2];
        for (int row = 0; row < 20_000; row++) {
            double[] push = Vectors.of(2, at -> -0.2 * places[at] + 0.6 * random.nextGaussian());
            log.add(places, push, new double[] {Vectors.dot(places, places), Vectors.dot(push, push)});
            Arrays.setAll(places, at -> 0.8 * places[at] + push[at] + 0.5 * random.nextGaussian());
        }
        Policy firm = new Policy() {
            @Override
            public double[] probabilities(double[] state) {
                throw new UnsupportedOperationException();
            }

            @Override
            public double[] controls(double[] state, RandomGenerator draws) {
                return Vectors.of(2, at -> -0.5 * state[at]);
            }
        };

        Evaluation said = new Evaluator(log.problem(), 1).evaluate(firm);

        double cost = 2 * 0.25 / (1 - 0.09);
        assertThat(said.objective().ci95()).isLessThan(0.4);
        assertThat(said.objective().mean())
                .isCloseTo(cost, within(said.objective().ci95()));
        assertThat(said.measure("effort").mean())
                .isCloseTo(cost / 4, within(said.measure("effort").ci95()));
    }

    /** A period earns 1. Care ends the episode with a chance of 1%, and anything else with one of 30%. */
    @Test
    void aPolicyThatOutlastsTheLogsEpisodesIsCutOffAtTheTimeLimit() {
        Log log = new Log("log", List.of("on"), List.of(Control.among("care", 2)), List.of("gain"));
        RandomStream random = RandomStream.of(1, "test", "", 0);
        for (int row = 0, age = 1; row < 60_000; row++, age++) {
            int care = random.nextInt(2);
            log.add(new double[1], new double[] {care}, new double[] {1});
            if (random.nextDouble() < (care == 1 ? 0.01 : 0.3) || age == 60) {
                log.endEpisode();
                age = 0;
            }
        }
        Policy careful = state -> new double[] {0, 1};

        Estimate gain = new Evaluator(log.problem().under(Criterion.episodes(60)), 1)
                .evaluate(careful)
                .objective();

        // The chance rests on 20,000 rows, and the sum changes by 1,210 for each unit of it.
        assertThat(gain.ci95()).isCloseTo(2.04 * 1210 * Math.sqrt(0.0099 / 20_000), withinPercentage(40));
        assertThat(gain.mean()).isCloseTo((1 - Math.pow(0.99, 60)) / 0.01, within(1.5 * gain.ci95()));
    }

    /** Only the third action spills, and it gains most. */
    @Test
    void aLimitOfZeroIsShownWhereThePolicyNeverIncursItsMeasure() {
        Log log = new Log("log", List.of("level"), List.of(Control.among("pour", 3)), List.of("gain", "spilt"));
        RandomStream random = RandomStream.of(1, "test", "", 0);
        for (int row = 0; row < 6000; row++) {
            int pour = random.nextInt(3);
            log.add(new double[] {random.nextInt(4)}, new double[] {pour}, new double[] {pour, pour == 2 ? 0.3 : 0});
        }

        TrainingResult result =
                new Trainer(QUICK).train(log.problem().maximize("gain").subjectTo(Constraint.atMost("spilt", 0)));

        assertThat(result.evaluation().meetsAllLimits()).isTrue();
        assertThat(result.evaluation().objective().mean()).isCloseTo(1, within(1e-4));
    }

    /** After no event in n tries, a chance up to 3.7 / n cannot be ruled out. The policy's action has 2,000 rows. */
    @Test
    void anEventThatNeverShowedIsNotTakenToBeImpossible() {
        Log log = new Log("log", List.of("on"), List.of(Control.among("risk", 2)), List.of("gain", "accident"));
        IntStream.range(0, 6000)
                .forEach(row -> log.add(new double[1], new double[] {row % 2}, new double[] {row % 2, 0}));
        Policy risky = state -> new double[] {0, 1};

        Estimate accidents = new Evaluator(log.problem(), 1).evaluate(risky).measure("accident");

        assertThat(accidents.mean()).isCloseTo(0, within(1e-12));
        assertThat(accidents.ci95()).isCloseTo(3.7 / 2000, withinPercentage(2));
    }

    /**
     * Running is cheap and clogs a filter. The log always rinses it from 0.6 on, so nothing is known of running then.
     */
    @Test
    void aPolicyStopsWhereTheLogDidAndNoSafetyIsClaimedBeyond() {
        Log log = new Log("log", List.of("clog"), List.of(Control.among("rinse", 2)), List.of("cost", "burst"));
        RandomStream random = RandomStream.of(1, "test", "", 0);
        double clog = 0;
        for (int row = 0; row < 9000; row++) {
            int rinse = clog > 0.6 || random.nextDouble() < 0.15 ? 1 : 0;
            log.add(new double[] {clog}, new double[] {rinse}, new double[] {rinse, 0});
            clog = (1 - rinse) * clog + 0.1 * random.nextDouble();
        }
        Policy neverRinses = state -> new double[] {1, 0};

        Policy learned = new Trainer(QUICK)
                .train(log.problem())
                .policy()
                .mixtures()
                .get(0)
                .likeliest();

        assertThat(learned.probabilities(new double[] {0.3})[1]).isLessThan(0.01);
        assertThat(learned.probabilities(new double[] {0.7})[1]).isGreaterThan(0.99);
        assertThat(new Evaluator(log.problem(), 1)
                        .evaluate(neverRinses)
                        .measure("burst")
                        .ci95())
                .isGreaterThan(0.1);
    }

    /** The held-out rows, which are the second and third of every three hundred, use more than the others. */
    @Test
    void heldOutRowsHaveNoPartInTrainingAndCanOnlyPassOrFailABlend() {
        List<TrainingResult> results = DoubleStream.of(1, 3)
                .mapToObj(heldOutUse -> {
                    Log log = new Log("log", List.of("on"), List.of(Control.among("work", 2)), List.of("gain", "used"));
                    RandomStream random = RandomStream.of(1, "test", "", 0);
                    for (int row = 0; row < 6000; row++) {
                        int work = random.nextInt(2);
                        double used = work * 2 * random.nextDouble() * (row / 100 % 3 == 0 ? 1 : heldOutUse);
                        log.add(new double[1], new double[] {work}, new double[] {work, used});
                    }
                    return new Trainer(QUICK)
                            .train(log.problem().maximize("gain").subjectTo(Constraint.atMost("used", 0.5)));
                })
                .toList();

        assertThat(results.get(1).history())
                .usingRecursiveComparison()
                .isEqualTo(results.get(0).history());
        assertThat(results.get(0).evaluation().meetsAllLimits()).isTrue();
        assertThat(results.get(0).evaluation().objective().mean()).isBetween(0.46, 0.5);
        assertThat(results.get(1).evaluation().meetsAllLimits()).isFalse();
    }

    @Test
    void badRowsAndAShortLogAreNamed() {
        Log log = new Log("ward", List.of("beds"), List.of(Control.among("admit", 2)), List.of("cost"));
        log.add(new double[1], new double[1], new double[1]);

        assertThatThrownBy(() -> log.add(new double[] {Double.NaN}, new double[1], new double[1]))
                .hasMessageContaining("ward, row 2: state is [NaN]");
        assertThatThrownBy(() -> log.add(new double[1], new double[] {2}, new double[1]))
                .hasMessageContaining("admit is 2");
        assertThatThrownBy(() -> new Trainer().train(log.problem())).hasMessageContaining("needs 1,000 rows");
    }
}
