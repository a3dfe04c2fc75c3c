package io.cmdp4j.core.internal;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.Forecast;
import io.cmdp4j.core.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compares what an environment says of an action, in its outcomes or its forecast, with what its simulator does. */
public final class ConsistencyCheck {
    private static final int TRIALS = 2000;
    private static final int MOST_OUTCOMES = 100_000;
    /** So many are compared that a chance alarm must be all but impossible. */
    private static final double STANDARD_ERRORS = 7;

    private final Environment environment;
    private final double[] state;
    private final int action;
    /** Each a next state and then the measures. */
    private final List<double[]> trials;

    private static final class TooManyException extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private ConsistencyCheck(Environment environment, double[] state, int action, Supplier<double[]> simulator) {
        this.environment = environment;
        this.state = state;
        this.action = action;
        trials = Stream.generate(simulator).limit(TRIALS).toList();
    }

    /** Throws where they disagree. The simulator gives a next state and then the measures. */
    public static void verify(Environment environment, double[] state, int action, Supplier<double[]> simulator) {
        if (environment instanceof FiniteEnvironment finite) {
            new ConsistencyCheck(environment, state, action, simulator).outcomes(finite);
        }
        environment
                .forecast()
                .ifPresent(forecast -> new ConsistencyCheck(environment, state, action, simulator).forecast(forecast));
    }

    private void outcomes(FiniteEnvironment finite) {
        List<Double> chances = new ArrayList<>();
        List<double[]> listed = new ArrayList<>();
        try {
            finite.outcomes(state, action, (chance, next, measures) -> {
                if (listed.size() == MOST_OUTCOMES) {
                    throw new TooManyException();
                }
                chances.add(chance);
                listed.add(Vectors.joined(next, measures));
            });
        } catch (TooManyException e) {
            return;
        }
        double sum = chances.stream()
                .mapToDouble(chance -> chance < 0 ? Double.NaN : chance)
                .sum();
        StateText.checkSum(environment, state, action, sum);
        compareNextStates(chances, listed);
        for (int measure = 0; measure < environment.measureNames().size(); measure++) {
            int place = state.length + measure;
            double mean = IntStream.range(0, listed.size())
                    .mapToDouble(i -> chances.get(i) * listed.get(i)[place])
                    .sum();
            double reach = listed.stream()
                    .mapToDouble(outcome -> Math.abs(outcome[place] - mean))
                    .max()
                    .orElseThrow();
            compare(
                    "lists outcomes in which the mean of "
                            + environment.measureNames().get(measure),
                    mean,
                    reach,
                    trial -> trial[place]);
        }
    }

    private void compareNextStates(List<Double> chances, List<double[]> listed) {
        StateIndex states = new StateIndex(state.length);
        double[] expected = new double[listed.size()];
        double[] seen = new double[listed.size()];
        for (int i = 0; i < listed.size(); i++) {
            expected[states.add(listed.get(i))] += chances.get(i);
        }
        for (double[] trial : trials) {
            int index = states.find(trial);
            if (index < 0 || expected[index] == 0) {
                throw StateText.fault(
                        environment,
                        state,
                        action,
                        "can step to " + StateText.describe(environment, trial)
                                + ", which its outcomes do not list. Make step and outcomes agree");
            }
            seen[index] += 1.0 / TRIALS;
        }
        for (int index = 0; index < states.size(); index++) {
            double chance = Math.min(1, expected[index]);
            if (Math.abs(seen[index] - chance)
                    > STANDARD_ERRORS * (Math.sqrt(chance * (1 - chance) / TRIALS) + 1.0 / TRIALS)) {
                throw disagreement(
                        "lists outcomes in which the chance of " + StateText.describe(environment, states.state(index)),
                        chance,
                        seen[index]);
            }
        }
    }

    private void forecast(Forecast forecast) {
        double[] measures = new double[environment.measureNames().size()];
        double[] moments = new double[3 * state.length];
        forecast.expect(state, action, measures, moments);
        for (int measure = 0; measure < measures.length; measure++) {
            int place = state.length + measure;
            compare(
                    "forecasts that the mean of " + environment.measureNames().get(measure),
                    measures[measure],
                    1,
                    trial -> trial[place]);
        }
        for (int moment = 0; moment < moments.length; moment++) {
            int place = moment / 3;
            int power = 1 + moment % 3;
            double reach = Math.pow(1 + Math.abs(moments[3 * place]), power);
            compare(
                    "forecasts that the mean of " + environment.stateNames().get(place) + "^" + power,
                    moments[moment],
                    reach,
                    trial -> Math.pow(trial[place], power));
        }
    }

    /** The reach is how far a rare event, which the trials may have missed, would lie from the mean. */
    private void compare(String claim, double claimed, double reach, ToDoubleFunction<double[]> figure) {
        double[] values = trials.stream().mapToDouble(figure).toArray();
        double mean = Vectors.mean(values);
        if (!(Math.abs(mean - claimed)
                <= STANDARD_ERRORS * (Sample.standardError(values) + 2 * reach / TRIALS) + 1e-9 * Math.abs(mean))) {
            throw disagreement(claim, claimed, mean);
        }
    }

    private InvalidInputException disagreement(String claim, double claimed, double simulated) {
        return StateText.fault(
                environment,
                state,
                action,
                claim + " is " + Words.rounded(claimed, 4) + ", but its step gives " + Words.rounded(simulated, 4)
                        + ". Make them agree");
    }
}
