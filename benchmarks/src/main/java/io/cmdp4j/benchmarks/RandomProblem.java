package io.cmdp4j.benchmarks;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.RandomPolicy;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.table.TransitionTable;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.exact.ExactMeasures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Small random tables with 1 to 8 limits, all of which bind. Idling gains and uses nothing, so every problem is
 * feasible. By its number a problem is discounted or not, and has ties, a limit of 0, or measures of very different
 * scales.
 */
final class RandomProblem {
    private final RandomStream random;
    private final int limits;
    private final boolean discounted;
    private final boolean ties;
    private final boolean zero;
    private final boolean scaled;
    private final boolean dense;

    RandomProblem(int number) {
        random = RandomStream.of(number, "random problem", "", 0);
        limits = 1 + number % 8;
        discounted = number / 8 % 2 == 1;
        ties = random.nextInt(4) == 0;
        zero = random.nextInt(4) == 0;
        scaled = random.nextInt(3) == 0;
        dense = random.nextInt(2) == 0;
    }

    /** Draws a table, and tightens the limits that do not bind until all do. If that fails, it draws another. */
    Problem draw() {
        while (true) {
            Problem problem = candidate();
            for (int round = 0; round < 8; round++) {
                TrainingResult best =
                        new Trainer(Settings.defaults().with(Training.METHOD, Training.Method.EXACT)).train(problem);
                List<Constraint> before = problem.constraints();
                List<Constraint> tighter = IntStream.range(0, limits)
                        .mapToObj(limit -> best.shadowPrices().get(limit) > 0 || (zero && limit == 0)
                                ? before.get(limit)
                                : before.get(limit)
                                        .withLimit(0.8
                                                * best.evaluation()
                                                        .value(before.get(limit))
                                                        .mean()))
                        .toList();
                if (best.evaluation().objective().mean() <= 0
                        || tighter.stream().skip(zero ? 1 : 0).anyMatch(limit -> limit.limit() <= 0)) {
                    break;
                }
                if (tighter.equals(before)) {
                    return problem;
                }
                problem = problem.subjectTo(tighter);
            }
        }
    }

    private Problem candidate() {
        int states = 2 + random.nextInt(9);
        int actions = Math.max(2 + random.nextInt(4), 2 + 2 * limits / states);
        double[] units = Vectors.of(1 + limits, measure -> scaled ? Math.pow(10, random.nextInt(9) - 4) : 1);
        List<TransitionTable.Row> rows = new ArrayList<>();
        for (int state = 0; state < states; state++) {
            for (int action = 0; action < actions; action++) {
                double[] measures = action == 0 ? new double[1 + limits] : measures();
                double[] weights = Vectors.of(3, outcome -> 0.1 + random.nextDouble());
                for (int outcome = 0; outcome < weights.length; outcome++) {
                    // One outcome goes round the states, so that every policy reaches all.
                    int next = outcome == 0 ? (state + 1) % states : random.nextInt(states);
                    rows.add(new TransitionTable.Row(
                            "",
                            "s" + state,
                            "a" + action,
                            "s" + next,
                            weights[outcome] / Arrays.stream(weights).sum(),
                            Vectors.boxed(Vectors.of(measures.length, measure -> units[measure] * measures[measure]))));
                }
            }
        }
        List<String> names = IntStream.rangeClosed(0, limits)
                .mapToObj(measure -> measure == 0 ? "gain" : "use_" + measure)
                .toList();
        Problem free = Problem.of(new TransitionTable(names, rows))
                .maximize("gain")
                .under(discounted ? Criterion.discounted(random.nextBoolean() ? 0.9 : 0.97) : Criterion.average());
        Environment table = free.environments().get(0);
        double[] usual = ExactMeasures.of(table, free.criterion(), new RandomPolicy(table));
        return free.subjectTo(IntStream.rangeClosed(1, limits)
                .mapToObj(measure -> Constraint.atMost(
                        names.get(measure),
                        zero && measure == 1 ? 0 : usual[measure] * (0.4 + 0.5 * random.nextDouble())))
                .toList());
    }

    /** An action uses one resource most, and gains about as much as it uses. */
    private double[] measures() {
        int main = 1 + random.nextInt(limits);
        double[] measures = new double[1 + limits];
        for (int measure = 1; measure <= limits; measure++) {
            boolean rare = zero && measure == 1;
            double use = measure == main && (!rare || random.nextBoolean())
                    ? 0.5 + random.nextDouble()
                    : rare || ties ? 0 : (dense ? 0.5 : 0.05) * random.nextDouble();
            measures[measure] = ties ? Math.ceil(use) : use;
        }
        double gain = (0.2 + Arrays.stream(measures).sum()) * (0.5 + random.nextDouble());
        measures[0] = ties ? Math.ceil(gain) : gain;
        return measures;
    }

    @Override
    public String toString() {
        return Words.count(limits, "limit")
                + (discounted ? ", discounted" : "")
                + (ties ? ", ties" : "")
                + (zero ? ", zero" : "")
                + (scaled ? ", scales" : "");
    }
}
