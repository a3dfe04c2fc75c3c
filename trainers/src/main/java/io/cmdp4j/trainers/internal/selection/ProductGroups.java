package io.cmdp4j.trainers.internal.selection;

import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.rules.SampledColumn;
import io.cmdp4j.trainers.internal.workers.Candidate;
import io.cmdp4j.trainers.internal.workers.Shard;
import io.cmdp4j.trainers.internal.workers.Shards;
import io.cmdp4j.trainers.internal.workers.SimulationSpec;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Those who each make one choice: every product on its own or, under a shared baseline, all of them together.
 *
 * @param lagrangian the problem
 * @param workers where candidates are measured
 * @param shared whether all products are one group
 */
public record ProductGroups(Lagrangian lagrangian, Shards<Shard> workers, boolean shared) {

    int count() {
        return shared ? 1 : lagrangian.products();
    }

    /** The indices of the limits that a group counts toward. */
    int[] limits(int group) {
        return shared
                ? IntStream.range(0, lagrangian.limits()).toArray()
                : lagrangian.productTerms().get(group).limits();
    }

    /** Measures some candidates of each group. */
    List<List<SampledColumn>> measure(SimulationSpec spec, List<List<Candidate>> candidates) {
        List<List<SampledColumn>> byProduct = workers.run(
                Shards.Effect.NONE,
                shard -> shard.map(product -> {
                    List<Candidate> own = candidates.get(candidates.size() == 1 ? 0 : product);
                    return Parallel.map(own.size(), index -> shard.measure(product, spec, own.get(index)));
                }));
        if (!shared) {
            return byProduct;
        }
        return List.of(IntStream.range(0, candidates.get(0).size())
                .mapToObj(index -> SampledColumn.sum(
                        lagrangian, product -> byProduct.get(product).get(index)))
                .toList());
    }

    /** Adds to what is known of each group those of its wanted keys that are new, each measured as a candidate. */
    <K> void measureNew(
            SimulationSpec spec,
            List<Map<K, SampledColumn>> known,
            IntFunction<List<K>> wanted,
            BiFunction<Integer, K, Candidate> candidate) {
        List<List<K>> fresh = map(group -> wanted.apply(group).stream()
                .distinct()
                .filter(key -> !known.get(group).containsKey(key))
                .toList());
        List<List<SampledColumn>> columns = measure(
                spec,
                map(group -> fresh.get(group).stream()
                        .map(key -> candidate.apply(group, key))
                        .toList()));
        for (int group = 0; group < count(); group++) {
            Iterator<SampledColumn> measured = columns.get(group).iterator();
            for (K key : fresh.get(group)) {
                known.get(group).put(key, measured.next());
            }
        }
    }

    /** By limit and replicate, what the groups use together with one column each. */
    double[][] usage(List<SampledColumn> columns) {
        double[][] usage = new double[lagrangian.limits()][];
        IntStream.range(0, count()).forEach(group -> columns.get(group).addUsage(1, limits(group), usage));
        return usage;
    }

    <T> List<T> map(IntFunction<T> ofGroup) {
        return IntStream.range(0, count()).mapToObj(ofGroup).toList();
    }
}
