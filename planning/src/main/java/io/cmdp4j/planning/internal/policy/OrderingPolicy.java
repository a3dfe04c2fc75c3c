package io.cmdp4j.planning.internal.policy;

import io.cmdp4j.planning.internal.stock.OrderState;
import io.cmdp4j.planning.internal.stock.Quantities;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * How every series orders: by its rules, or by the network where that has beaten them.
 *
 * @param ruleSets each series' rules
 * @param network the network, if any series uses it
 * @param learned for each series, the levels of demand at which it does
 * @param prices one range for each limit
 */
public record OrderingPolicy(
        List<RuleSet> ruleSets, Optional<OrderNetwork> network, List<LevelRange> learned, List<PriceRange> prices) {
    /** Gives orders, on one thread. */
    @FunctionalInterface
    public interface Orderer {
        /** The units to order in a state, given the cost of each of the {@link Quantities}. */
        double order(OrderState state, double[] costs);
    }

    /** The policy of rules alone. */
    public static OrderingPolicy ofRules(List<RuleSet> ruleSets, List<PriceRange> prices) {
        return new OrderingPolicy(
                ruleSets, Optional.empty(), Collections.nCopies(ruleSets.size(), LevelRange.NONE), prices);
    }

    /** The same policy under other prices. */
    public OrderingPolicy with(List<PriceRange> others) {
        return new OrderingPolicy(ruleSets, network, learned, others);
    }

    /** Whether its prices follow the service in use. A standing order is by its nature left alone. */
    public boolean isSteered() {
        return ruleSets.get(0).kind() != RuleKind.STANDING_ORDER;
    }

    /** One for each series, all for the same thread. */
    public List<Orderer> orderers() {
        Optional<Function<RuleSet, Orderer>> shared = network.map(OrderNetwork::orderers);
        return IntStream.range(0, ruleSets.size())
                .<Orderer>mapToObj(series -> {
                    RuleSet ruleSet = ruleSets.get(series);
                    Orderer own = shared.map(all -> all.apply(ruleSet)).orElse(ruleSet::order);
                    return (state, costs) ->
                            learned.get(series).contains(state.outlook().level())
                                    ? own.order(state, costs)
                                    : ruleSet.order(state, costs);
                })
                .toList();
    }

    /** What a series orders by, in a word or two. */
    public String describe(int series) {
        return learned.get(series).isEmpty() ? ruleSets.get(series).kind().id() : "network";
    }
}
