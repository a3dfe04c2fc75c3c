package io.cmdp4j.planning.internal.results;

import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.replenishment.internal.policy.RuleKind;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Says where the money comes from and goes: what the network adds to the forecast, and what a fill rate costs. */
final class Attribution {
    private static final String AVERAGE = RuleKind.MOVING_AVERAGE.id();
    private static final String RULE = RuleKind.FORECAST_RULE.id();

    private Attribution() {}

    /**
     * Splits our lead over the moving average at the forecast rule, if the job has both. It speaks in amounts, since
     * shares of a very dear moving average would hide the network's part.
     *
     * @param gains our gain on a baseline in each period, if the two can be compared at equal service
     */
    static Optional<String> ofNetwork(
            Problem problem, Scores scores, Function<String, Optional<Estimate>> gains, String noun) {
        if (!scores.baselines().keySet().containsAll(List.of(AVERAGE, RULE))
                || problem.objective().equals(Wording.FILL_RATE)) {
            return Optional.empty();
        }
        String verb = problem.maximizes() ? "gains " : "saves ";
        return gains.apply(RULE).map(network -> {
            String rest = network.mean() <= 0 && -network.mean() <= network.ci95()
                    ? "the network adds nothing to that"
                    : "the network " + (network.mean() > 0 ? verb : "loses ") + amount(network.mean()) + " a " + noun
                            + " on the rule";
            String doubt =
                    network.mean() > 0 && network.mean() <= network.ci95() ? " The network's part may be chance." : "";
            Optional<Double> total = gains.apply(AVERAGE).map(Estimate::mean);
            if (total.isEmpty()) {
                return AVERAGE + " cannot be brought to the same service. The forecast with its rule can, and " + rest
                        + "." + doubt;
            }
            double forecast = total.get() - network.mean();
            if (forecast <= 0 || network.mean() <= 0) {
                return "The forecast with its rule " + (forecast >= 0 ? verb : "loses ") + amount(forecast) + " a "
                        + noun + " on " + AVERAGE + ", and " + rest + "." + doubt;
            }
            return "Of the " + amount(total.get()) + " a " + noun + " that our policy " + verb + "on " + AVERAGE + ", "
                    + amount(forecast) + " comes from the forecast with its rule, and " + amount(network.mean())
                    + " from the network." + doubt;
        });
    }

    /** What the limits on the fill rate cost in profit, if that is known. */
    static Optional<String> ofFillRate(Scores scores, String noun) {
        return scores.forProfit().map(free -> {
            double profit = free.measure(Wording.PROFIT).mean();
            double ours = scores.ours().measure(Wording.PROFIT).mean();
            return (profit > ours
                            ? "Keeping to the fill rate costs about " + amount(profit - ours) + " a " + noun
                                    + " in profit"
                            : "Keeping to the fill rate costs no profit")
                    + ": ordering for profit alone, our policy earns " + Words.rounded(profit, 4) + " in place of "
                    + Words.rounded(ours, 4) + ", and serves "
                    + Wording.percent(
                            new Estimate(free.measure(Wording.FILL_RATE).mean(), 0), 1) + " of the demand.";
        });
    }

    private static String amount(double value) {
        return Words.rounded(Math.abs(value), 3);
    }
}
