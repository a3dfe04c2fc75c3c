package io.cmdp4j.planning.internal.learning;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.planning.internal.policy.OrderingPolicy;
import io.cmdp4j.planning.internal.policy.PriceRange;
import io.cmdp4j.planning.internal.policy.RuleSet;
import io.cmdp4j.planning.internal.steering.Assortment;
import io.cmdp4j.planning.internal.steering.PolicyReplay;
import io.cmdp4j.planning.internal.steering.PricedLimit;
import io.cmdp4j.planning.internal.stock.Quantities;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the prices at which a policy just keeps the limits. */
public final class PriceCalibration {
    private static final int BISECTIONS = 30;

    /** A price is looked for within this factor of its natural unit. */
    private static final double WIDEST_FACTOR = 1e6;

    /** Limits that share series move one another's prices, so each is set so many times. */
    private static final int SWEEPS = 6;

    private static final int REAL_DAYS = 364;
    private static final int FEWEST_REAL_DAYS = 56;

    private final Assortment assortment;
    private final List<RuleSet> ruleSets;
    private final double[] prices;

    private PriceCalibration(Assortment assortment, List<RuleSet> ruleSets) {
        this.assortment = assortment;
        this.ruleSets = ruleSets;
        prices = new double[assortment.limits().size()];
    }

    /** The ranges around the prices at which the rule sets' rules keep the limits in training, or come closest. */
    public static List<PriceRange> ofRuleSets(Assortment assortment, List<RuleSet> ruleSets) {
        PriceCalibration calibration = new PriceCalibration(assortment, ruleSets);
        boolean overlap = IntStream.range(0, assortment.size())
                .anyMatch(series -> assortment.limitsOf(series).count() > 1);
        for (int sweep = 0; sweep < (overlap ? SWEEPS : 1); sweep++) {
            IntStream.range(0, calibration.prices.length).forEach(calibration::settle);
        }
        return IntStream.range(0, calibration.prices.length)
                .mapToObj(calibration::range)
                .toList();
    }

    /**
     * The policy with its prices starting where they were on average, the paper's (21), when it was steered over the
     * last fitted year. Real errors come in runs, which simulated ones do not.
     */
    public static OrderingPolicy startedFromRealDays(
            Assortment assortment, HistorySplit history, OrderingPolicy policy, long seed) {
        int from = Math.max(28, history.end() - REAL_DAYS);
        if (!policy.isSteered() || history.end() - from < FEWEST_REAL_DAYS) {
            return policy;
        }
        PolicyReplay replay = new PolicyReplay(assortment, history.forecasts(), policy, 1);
        double[] means = new double[policy.prices().size()];
        replay.playRealDays(
                from,
                history.end(),
                seed,
                -1,
                day -> Vectors.addScaled(
                        means,
                        1.0 / (history.end() - from),
                        Vectors.of(
                                means.length,
                                limit -> replay.prices().get(limit).position())));
        return policy.with(IntStream.range(0, means.length)
                .mapToObj(limit -> policy.prices().get(limit).startingAt(means[limit]))
                .toList());
    }

    private void settle(int limit) {
        PricedLimit priced = assortment.limits().get(limit);
        double high = WIDEST_FACTOR * unit(limit);
        double allowance =
                priced.allowance(series -> ruleSets.get(series).quantities().get(0)[Quantities.DEMAND]);
        double least = useAt(limit, high);
        double most = useAt(limit, 0);
        // A limit that is out of reach gets the price beyond which little more is to be had.
        double aim = least <= allowance ? allowance : least + 1e-3 * (most - least);
        double low = high / WIDEST_FACTOR / WIDEST_FACTOR;
        for (int step = 0; step < BISECTIONS && most > aim; step++) {
            double middle = Math.sqrt(low * high);
            if (useAt(limit, middle) > aim) {
                low = middle;
            } else {
                high = middle;
            }
        }
        prices[limit] = most > aim ? high : 0;
    }

    private double useAt(int limit, double price) {
        return assortment
                .limits()
                .get(limit)
                .use(series -> ruleSets.get(series).quantitiesAt(costsAt(series, limit, price)));
    }

    private double[] costsAt(int series, int limit, double price) {
        return assortment.costs(series, other -> other == limit ? price : prices[other]);
    }

    /** How much the cost differs between a limit's rules, over how much their use does. */
    private double unit(int limit) {
        PricedLimit priced = assortment.limits().get(limit);
        double cost = 0;
        double use = 0;
        for (int member = 0; member < priced.members().size(); member++) {
            int series = priced.members().get(member);
            cost += width(series, costsAt(series, limit, 0));
            use += width(series, priced.uses().get(member));
        }
        return cost > 0 && use > 0 ? cost / use : 1;
    }

    private double width(int series, double[] weights) {
        DoubleSummaryStatistics values = ruleSets.get(series).quantities().stream()
                .mapToDouble(quantities -> Vectors.dot(weights, quantities))
                .summaryStatistics();
        return values.getMax() - values.getMin();
    }

    private PriceRange range(int limit) {
        PricedLimit priced = assortment.limits().get(limit);
        double along = 0;
        double squares = Double.MIN_NORMAL;
        for (int member = 0; member < priced.members().size(); member++) {
            double[] use = priced.uses().get(member);
            along += Vectors.dot(use, costsAt(priced.members().get(member), limit, 0));
            squares += Vectors.dot(use, use);
        }
        double foothold = Math.max(along / squares, prices[limit] > 0 ? 0 : unit(limit) / 10);
        return new PriceRange(prices[limit], foothold, 0);
    }
}
