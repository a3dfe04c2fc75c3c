package io.cmdp4j.trainers.internal.lagrangian;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The estimates of one round, summed over products. The sums are exact, so they come out the same however the products
 * are grouped.
 */
public final class RoundTotals implements Serializable {
    private static final long serialVersionUID = 1L;

    private BigDecimal cost = BigDecimal.ZERO;
    private BigDecimal lastMeasure = BigDecimal.ZERO;
    private final HashMap<Integer, Sums> byLimit = new HashMap<>();

    private record Sums(BigDecimal usage, BigDecimal usageSpread, BigDecimal costSpread) implements Serializable {
        Sums plus(Sums other) {
            return new Sums(
                    usage.add(other.usage), usageSpread.add(other.usageSpread), costSpread.add(other.costSpread));
        }
    }

    private RoundTotals() {}

    /** The sums of some products' estimates. */
    public static RoundTotals of(List<ProductTerms> terms, List<MeasureEstimate> estimates) {
        RoundTotals totals = new RoundTotals();
        IntStream.range(0, terms.size()).forEach(product -> totals.add(terms.get(product), estimates.get(product)));
        return totals;
    }

    /** The sums over all shards for each of so many rounds, from a list of the shards' rounds, shard after shard. */
    public static List<RoundTotals> byRound(int rounds, List<RoundTotals> byShard) {
        List<RoundTotals> totals =
                Stream.generate(RoundTotals::new).limit(rounds).toList();
        IntStream.range(0, byShard.size())
                .forEach(index -> totals.get(index % rounds).add(byShard.get(index)));
        return totals;
    }

    private void add(ProductTerms terms, MeasureEstimate estimate) {
        cost = cost.add(new BigDecimal(terms.cost().of(estimate.means())));
        lastMeasure = lastMeasure.add(new BigDecimal(estimate.means()[terms.measures() - 1]));
        for (Lagrangian.Term usage : terms.usages()) {
            byLimit.merge(
                    usage.limit(),
                    new Sums(
                            new BigDecimal(usage.of(estimate.means())),
                            new BigDecimal(usage.of(estimate.spreads())).abs(),
                            new BigDecimal(terms.cost().of(estimate.spreads())).abs()),
                    Sums::plus);
        }
    }

    private void add(RoundTotals others) {
        cost = cost.add(others.cost);
        lastMeasure = lastMeasure.add(others.lastMeasure);
        others.byLimit.forEach((limit, sums) -> byLimit.merge(limit, sums, Sums::plus));
    }

    /** The sum of the last measure, which under episodes is their length. */
    public double lastMeasure() {
        return lastMeasure.doubleValue();
    }

    double cost() {
        return cost.doubleValue();
    }

    double usage(int limit) {
        return sum(limit, Sums::usage);
    }

    /** How much a limit's usage varies from period to period. */
    public double usageSpread(int limit) {
        return sum(limit, Sums::usageSpread);
    }

    /** How much the cost of a limit's products does. */
    public double costSpread(int limit) {
        return sum(limit, Sums::costSpread);
    }

    private double sum(int limit, Function<Sums, BigDecimal> part) {
        return part.apply(Objects.requireNonNull(byLimit.get(limit))).doubleValue();
    }
}
