package io.cmdp4j.trainers.internal;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Objects;
import java.util.function.Function;

/**
 * The readings of one round, summed over products. The sums are exact, so they come out the same however the products are grouped.
 */
public final class Totals implements Serializable {
    private static final long serialVersionUID = 1L;

    private BigDecimal cost = BigDecimal.ZERO;
    private final HashMap<Integer, Sums> byLimit = new HashMap<>();

    private record Sums(BigDecimal usage, BigDecimal usageSpread, BigDecimal costSpread) implements Serializable {
        Sums plus(Sums other) {
            return new Sums(
                    usage.add(other.usage), usageSpread.add(other.usageSpread), costSpread.add(other.costSpread));
        }
    }

    /** Adds a product's reading. */
    public void add(Stake stake, Reading reading) {
        cost = cost.add(new BigDecimal(stake.cost().of(reading.means())));
        for (Lagrangian.Term usage : stake.usages()) {
            byLimit.merge(
                    usage.limit(),
                    new Sums(
                            new BigDecimal(usage.of(reading.means())),
                            new BigDecimal(usage.of(reading.spreads())).abs(),
                            new BigDecimal(stake.cost().of(reading.spreads())).abs()),
                    Sums::plus);
        }
    }

    /** Adds the totals of other products. */
    public void add(Totals others) {
        cost = cost.add(others.cost);
        others.byLimit.forEach((limit, sums) -> byLimit.merge(limit, sums, Sums::plus));
    }

    double cost() {
        return cost.doubleValue();
    }

    double usage(int limit) {
        return sum(limit, Sums::usage);
    }

    /** How much a limit's usage varies from period to period. */
    double usageSpread(int limit) {
        return sum(limit, Sums::usageSpread);
    }

    /** How much the cost of a limit's products does. */
    double costSpread(int limit) {
        return sum(limit, Sums::costSpread);
    }

    private double sum(int limit, Function<Sums, BigDecimal> part) {
        return part.apply(Objects.requireNonNull(byLimit.get(limit))).doubleValue();
    }
}
