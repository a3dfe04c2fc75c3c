package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.replenishment.internal.policy.PriceRange;
import io.cmdp4j.replenishment.internal.policy.RuleSet;
import io.cmdp4j.replenishment.internal.steering.Assortment;
import io.cmdp4j.replenishment.internal.steering.PricedLimit;
import io.cmdp4j.replenishment.internal.stock.Quantities;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Finds the prices at which a policy just keeps the limits. */
public final class PriceCalibration {
    private static final int BISECTIONS = 30;

    /** A price is looked for within this factor of its natural unit. */
    private static final double WIDEST_FACTOR = 1e6;

    /** Limits that share series move one another's prices, so each is set so many times. */
    private static final int SWEEPS = 6;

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
        return ofRuleSets(assortment, ruleSets, limit -> Optional.empty());
    }

    /** The same where some limits have their ranges already, and keep them. */
    static List<PriceRange> ofRuleSets(
            Assortment assortment, List<RuleSet> ruleSets, IntFunction<Optional<PriceRange>> given) {
        PriceCalibration calibration = new PriceCalibration(assortment, ruleSets);
        Arrays.setAll(
                calibration.prices,
                limit -> given.apply(limit).map(PriceRange::centre).orElse(0.0));
        int[] open = IntStream.range(0, calibration.prices.length)
                .filter(limit -> given.apply(limit).isEmpty())
                .toArray();
        boolean overlap = IntStream.range(0, assortment.size())
                .anyMatch(series -> assortment.series(series).limits().count() > 1);
        for (int sweep = 0; sweep < (overlap ? SWEEPS : 1); sweep++) {
            Arrays.stream(open).forEach(calibration::settle);
        }
        return IntStream.range(0, calibration.prices.length)
                .mapToObj(limit -> given.apply(limit).orElseGet(() -> calibration.range(limit)))
                .toList();
    }

    /** The natural unit of a price, given how much the cost differs between some rules, and how much their use does. */
    static double unit(double costs, double uses) {
        return costs > 0 && uses > 0 ? costs / uses : 1;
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
        return assortment.series(series).costs(other -> other == limit ? price : prices[other]);
    }

    private double unit(int limit) {
        PricedLimit priced = assortment.limits().get(limit);
        double cost = 0;
        double use = 0;
        for (int member = 0; member < priced.members().size(); member++) {
            int series = priced.members().get(member);
            cost += ruleSets.get(series).width(costsAt(series, limit, 0));
            use += ruleSets.get(series).width(priced.uses().get(member));
        }
        return unit(cost, use);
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
