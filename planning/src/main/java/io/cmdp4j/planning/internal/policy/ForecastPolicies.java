package io.cmdp4j.planning.internal.policy;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Our policy and the baselines of one job.
 *
 * @param ours what orders are made by
 * @param baselines each baseline's rules by its id, the simplest first
 */
public record ForecastPolicies(OrderingPolicy ours, Map<String, OrderingPolicy> baselines) {
    /** The same with a change made to each policy. */
    public ForecastPolicies map(UnaryOperator<OrderingPolicy> change) {
        Map<String, OrderingPolicy> changed = new LinkedHashMap<>();
        baselines.forEach((id, rules) -> changed.put(id, change.apply(rules)));
        return new ForecastPolicies(change.apply(ours), changed);
    }
}
