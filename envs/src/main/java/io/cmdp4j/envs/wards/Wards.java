package io.cmdp4j.envs.wards;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.Forecast;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.LazyList;
import io.cmdp4j.core.internal.Trusted;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/**
 * Classes of patients, each with a ward of its own, who may overflow into the others: the paper's section 6.2.
 *
 * <p>The state is {@code queue_1}… and then {@code busy_1}…, the occupied beds, and starts empty. An action says how
 * many patients of each class go to each other ward. Only those whom their own ward cannot take may overflow, but they
 * may go ahead of the other ward's own patients. A ward whose own class overflows takes none: such exchanges would
 * multiply the choices a hundredfold, and gain next to nothing. A period: the overflows are placed, each ward fills up
 * with its own patients, waiting is paid on the queues that are left, patients are discharged, and new ones arrive up
 * to the queue's capacity. There is a draw for each class's arrivals, and then one for each ward's discharges.
 */
public final class Wards implements FiniteEnvironment, Trusted {
    /** N in the paper. */
    public static final Key<List<Integer>> BEDS =
            Key.integer("beds", "The beds of each ward.", 1, 1000).list();
    /** θ in the paper. */
    public static final Key<List<Double>> ARRIVAL_RATES = Key.nonNegative(
                    "arrival_rates", "The mean arrivals of each class in a period.")
            .requiring(rate -> rate <= 10_000, "must be 10000 or less")
            .list();
    /** μ in the paper. */
    public static final Key<List<Double>> DISCHARGE_PROBABILITIES = Key.fraction(
                    "discharge_probabilities", "For each ward, a patient's chance to leave in a period.")
            .list();
    /** h in the paper. */
    public static final Key<List<Double>> WAITING_COSTS = Key.nonNegative(
                    "waiting_costs", "For each class, the cost of a period's wait.")
            .list();
    /** r in the paper. */
    public static final Key<List<List<Double>>> OVERFLOW_COSTS = Key.nonNegative(
                    "overflow_costs", "A row for each class, with its cost in each ward.")
            .list()
            .list();
    /** The same for every class. */
    public static final Key<Integer> QUEUE_CAPACITY =
            Key.integer("queue_capacity", "The longest queue of one class.", 1, 5000);
    /** Every parameter. */
    public static final List<Key<?>> KEYS =
            List.of(BEDS, ARRIVAL_RATES, DISCHARGE_PROBABILITIES, WAITING_COSTS, OVERFLOW_COSTS, QUEUE_CAPACITY);

    private static final List<String> MEASURES = List.of("cost", "overflow", "waiting_patients", "overflow_patients");

    private final int size;
    private final Settings parameters;
    private final Overflows overflows;
    private final double[] waitingCosts;
    private final double[][] overflowCosts;
    /** For each number of the state, by its value after the placements: its distribution in the next period. */
    private final Distribution[][] following;
    /** Laid out alike, three to a value: that distribution's moments. */
    private final double[][] moments;

    /** The wards with these parameters. */
    public Wards(Settings parameters) {
        this.parameters = parameters;
        size = parameters.get(BEDS).size();
        List.of(ARRIVAL_RATES, DISCHARGE_PROBABILITIES, WAITING_COSTS)
                .forEach(key -> checkLength(key, parameters.get(key)));
        checkLength(OVERFLOW_COSTS, parameters.get(OVERFLOW_COSTS));
        parameters.get(OVERFLOW_COSTS).forEach(row -> checkLength(OVERFLOW_COSTS, row));
        waitingCosts = Vectors.unboxed(parameters.get(WAITING_COSTS));
        overflowCosts =
                parameters.get(OVERFLOW_COSTS).stream().map(Vectors::unboxed).toArray(double[][]::new);
        if (IntStream.range(0, size).anyMatch(ward -> overflowCosts[ward][ward] != 0)) {
            throw new InvalidInputException("overflow_costs is " + parameters.get(OVERFLOW_COSTS)
                    + ", but a class's own ward is no overflow. Put 0 on the diagonal.");
        }
        overflows = new Overflows(
                parameters.get(BEDS).stream().mapToInt(Integer::intValue).toArray());
        following = new Distribution[2 * size][];
        for (int ward = 0; ward < size; ward++) {
            following[ward] = queues(parameters.get(ARRIVAL_RATES).get(ward), parameters.get(QUEUE_CAPACITY));
            following[size + ward] = stayers(
                    parameters.get(BEDS).get(ward),
                    1 - parameters.get(DISCHARGE_PROBABILITIES).get(ward));
        }
        moments = Arrays.stream(following)
                .map(byValue -> Vectors.of(3 * byValue.length, i -> moment(byValue[i / 3], 1 + i % 3)))
                .toArray(double[][]::new);
    }

    /** Least waiting cost, with the modified cμ rule, max-pressure and their best mixture as baselines. */
    public Problem problem() {
        return Problem.of(this).comparedWith(PriorityRules.baselines(this));
    }

    /** The modified cμ rule: own wards first, then the overflows of most Σ h·μ that cost at most the threshold Θ. */
    public Policy cMuRule(double threshold) {
        return new PriorityRule(this, false, threshold);
    }

    /** The modified max-pressure rule, which also weighs each class by its queue. */
    public Policy maxPressureRule(double threshold) {
        return new PriorityRule(this, true, threshold);
    }

    @Override
    public String name() {
        return "wards";
    }

    @Override
    public List<String> stateNames() {
        return IntStream.range(0, 2 * size)
                .mapToObj(i -> (i < size ? "queue_" : "busy_") + (1 + i % size))
                .toList();
    }

    @Override
    public List<String> actionNames() {
        return new LazyList<>(overflows.count(), overflows::describe);
    }

    @Override
    public List<String> measureNames() {
        return MEASURES;
    }

    @Override
    public int drawCount() {
        return 2 * size;
    }

    @Override
    public double[] start() {
        return new double[2 * size];
    }

    @Override
    public ActionMask mask() {
        return overflows;
    }

    @Override
    public void checkState(double[] state) {
        for (int i = 0; i < state.length; i++) {
            Key.integer(stateNames().get(i), "", 0, following[i].length - 1).read(Words.number(state[i]));
        }
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        place(state, action, next, measures);
        for (int i = 0; i < next.length; i++) {
            next[i] = following[i][(int) next[i]].sample(draws[i]);
        }
    }

    @Override
    public Optional<Forecast> forecast() {
        return Optional.of((state, action, measures, expected) -> {
            place(state, action, expected, measures);
            // From the last number down, so that each placed value is read before its place is written.
            for (int i = state.length - 1; i >= 0; i--) {
                int from = 3 * (int) expected[i];
                for (int power = 0; power < 3; power++) {
                    expected[3 * i + power] = moments[i][from + power];
                }
            }
        });
    }

    @Override
    public void outcomes(double[] state, int action, Outcomes outcomes) {
        double[] placed = start();
        double[] measures = new double[MEASURES.size()];
        place(state, action, placed, measures);
        listFrom(0, 1, placed, start(), (next, chance) -> outcomes.add(chance, next, measures));
    }

    Settings parameters() {
        return parameters;
    }

    Overflows overflows() {
        return overflows;
    }

    private void listFrom(int index, double chance, double[] placed, double[] next, ObjDoubleConsumer<double[]> sink) {
        if (index == next.length) {
            sink.accept(next, chance);
            return;
        }
        Distribution distribution = following[index][(int) placed[index]];
        for (int value = 0; value <= distribution.max(); value++) {
            if (distribution.probability(value) > 0) {
                next[index] = value;
                listFrom(index + 1, chance * distribution.probability(value), placed, next, sink);
            }
        }
    }

    /** Writes the queues and beds after all placements, and the measures, which owe nothing to luck. */
    private void place(double[] state, int action, double[] placed, double[] measures) {
        System.arraycopy(state, 0, placed, 0, state.length);
        Arrays.fill(measures, 0);
        for (int ward = 0; ward < size && action > 0; ward++) {
            int[] intake = overflows.intake(action, ward);
            for (int queue = 0; queue < size && intake[size] > 0; queue++) {
                placed[queue] -= intake[queue];
                placed[size + ward] += intake[queue];
                measures[1] += overflowCosts[queue][ward] * intake[queue];
                measures[3] += intake[queue];
            }
        }
        for (int ward = 0; ward < size; ward++) {
            int admitted = Math.min((int) placed[ward], overflows.beds(ward) - (int) placed[size + ward]);
            placed[ward] -= admitted;
            placed[size + ward] += admitted;
            measures[0] += waitingCosts[ward] * placed[ward];
            measures[2] += placed[ward];
        }
    }

    private void checkLength(Key<?> key, List<?> values) {
        if (values.size() != size) {
            throw new InvalidInputException(
                    key + " has " + values + ", but beds lists " + Words.count(size, "ward") + ". Give one for each.");
        }
    }

    /** By the queue that is left: that queue plus Poisson arrivals, cut off at the capacity. */
    private static Distribution[] queues(double rate, int capacity) {
        Distribution arrivals = Distribution.parse("poisson " + Words.number(rate));
        Distribution[] queues = new Distribution[capacity + 1];
        for (int left = 0; left <= capacity; left++) {
            double[] weights = new double[Math.min(capacity, left + arrivals.max()) + 1];
            for (int count = 0; count <= arrivals.max(); count++) {
                weights[Math.min(capacity, left + count)] += arrivals.probability(count);
            }
            queues[left] = Distribution.ofWeights(weights);
        }
        return queues;
    }

    /** By the occupied beds: the binomial number of patients who stay. */
    private static Distribution[] stayers(int beds, double staying) {
        Distribution[] stayers = new Distribution[beds + 1];
        stayers[0] = Distribution.ofWeights(1);
        for (int busy = 1; busy <= beds; busy++) {
            Distribution fewer = stayers[busy - 1];
            stayers[busy] = Distribution.ofWeights(Vectors.of(
                    busy + 1,
                    count -> staying * fewer.probability(count - 1) + (1 - staying) * fewer.probability(count)));
        }
        return stayers;
    }

    private static double moment(Distribution distribution, int power) {
        double sum = 0;
        for (int value = 1; value <= distribution.max(); value++) {
            sum += distribution.probability(value) == 0 ? 0 : Math.pow(value, power) * distribution.probability(value);
        }
        return sum;
    }
}
