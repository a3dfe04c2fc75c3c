package io.cmdp4j.envs.emergency;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Trusted;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One server and a queue for each class of patients, with Poisson arrivals, exponential service and pre-emption: the
 * paper's section 6.1.
 *
 * <p>The state is the number of patients of each class, the one in service included, and starts empty. The action is
 * the class to serve; the server never idles while anyone is there. Time is uniformised: a period is one tick of a
 * clock whose rate is all arrival rates plus the largest service rate, and the one draw says whether it brings an
 * arrival, a departure or nothing. An arrival to a full queue is turned away.
 */
public final class Emergency implements FiniteEnvironment, Trusted {
    /** θ in the paper. */
    public static final Key<List<Double>> ARRIVAL_RATES = Key.nonNegative(
                    "arrival_rates", "Arrivals per unit of time, for each class.")
            .list();
    /** μ in the paper. */
    public static final Key<List<Double>> SERVICE_RATES = Key.positive(
                    "service_rates", "Patients served per unit of time, for each class.")
            .list();
    /** The same for every class. */
    public static final Key<Integer> CAPACITY =
            Key.integer("capacity", "The most patients of one class.", 1, 1_000_000);
    /** Every parameter. */
    public static final List<Key<?>> KEYS = List.of(ARRIVAL_RATES, SERVICE_RATES, CAPACITY);

    private final int classes;
    private final int capacity;
    private final double[] arrivalChances;
    private final double[] serviceChances;

    /** The department with these parameters. */
    public Emergency(Settings parameters) {
        List<Double> arrivals = parameters.get(ARRIVAL_RATES);
        List<Double> services = parameters.get(SERVICE_RATES);
        if (arrivals.size() != services.size()) {
            throw new InvalidInputException("service_rates is " + services + ", but arrival_rates has "
                    + Words.count(arrivals.size(), "rate") + ". Give both one for each class.");
        }
        classes = arrivals.size();
        capacity = parameters.get(CAPACITY);
        double clock = arrivals.stream().mapToDouble(Double::doubleValue).sum() + Collections.max(services);
        arrivalChances = Vectors.of(classes, queue -> arrivals.get(queue) / clock);
        serviceChances = Vectors.of(classes, queue -> services.get(queue) / clock);
    }

    @Override
    public String name() {
        return "emergency";
    }

    @Override
    public List<String> stateNames() {
        return numbered("patients_");
    }

    @Override
    public List<String> actionNames() {
        return numbered("serve_");
    }

    @Override
    public List<String> measureNames() {
        return Stream.concat(stateNames().stream(), Stream.of("patients")).toList();
    }

    @Override
    public int drawCount() {
        return 1;
    }

    @Override
    public double[] start() {
        return new double[classes];
    }

    @Override
    public ActionMask mask() {
        return (state, action) -> state[action] > 0 || (action == 0 && present(state) == 0);
    }

    @Override
    public void checkState(double[] state) {
        for (int queue = 0; queue < classes; queue++) {
            Key.integer(stateNames().get(queue), "", 0, capacity).read(Words.number(state[queue]));
        }
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        int event = 0;
        for (double rest = draws[0] - chance(0, action); rest >= 0 && event <= classes; rest -= chance(event, action)) {
            event++;
        }
        play(state, action, event, next, measures);
    }

    @Override
    public void outcomes(double[] state, int action, Outcomes outcomes) {
        double[] next = start();
        double[] measures = new double[classes + 1];
        for (int event = 0; event <= classes + 1; event++) {
            play(state, action, event, next, measures);
            outcomes.add(chance(event, action), next, measures);
        }
    }

    /** The events are an arrival of each class, then a departure, then nothing. */
    private double chance(int event, int served) {
        if (event <= classes) {
            return event < classes ? arrivalChances[event] : serviceChances[served];
        }
        double fastest = 0;
        for (double chance : serviceChances) {
            fastest = Math.max(fastest, chance);
        }
        return fastest - serviceChances[served];
    }

    private void play(double[] state, int served, int event, double[] next, double[] measures) {
        System.arraycopy(state, 0, measures, 0, classes);
        measures[classes] = present(state);
        System.arraycopy(state, 0, next, 0, classes);
        if (event < classes) {
            next[event] = Math.min(capacity, state[event] + 1);
        } else if (event == classes) {
            next[served] = Math.max(0, state[served] - 1);
        }
    }

    private static double present(double[] state) {
        double sum = 0;
        for (double patients : state) {
            sum += patients;
        }
        return sum;
    }

    private List<String> numbered(String prefix) {
        return IntStream.rangeClosed(1, classes)
                .mapToObj(queue -> prefix + queue)
                .toList();
    }
}
