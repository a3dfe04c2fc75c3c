package io.cmdp4j.trainers.internal.mixing;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.trainers.internal.Lagrangian;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/** Products that make one choice together: a single product, or all of them under a shared baseline. */
public final class Party {
    private final Lagrangian lagrangian;
    private final int[] products;
    private final int[] limits;

    private Party(Lagrangian lagrangian, int... products) {
        this.lagrangian = lagrangian;
        this.products = products;
        limits = Arrays.stream(products)
                .flatMap(product -> lagrangian.usages(product).stream().mapToInt(Lagrangian.Term::limit))
                .distinct()
                .sorted()
                .toArray();
    }

    /** One party of all products if they share their choice, else one for each. */
    public static List<Party> of(Lagrangian lagrangian, boolean shared) {
        IntStream all = IntStream.range(0, lagrangian.products());
        return shared
                ? List.of(new Party(lagrangian, all.toArray()))
                : all.mapToObj(product -> new Party(lagrangian, product)).toList();
    }

    int size() {
        return products.length;
    }

    int product(int member) {
        return products[member];
    }

    int[] limits() {
        return limits;
    }

    /** Measures one policy for each member. */
    List<Sample> measure(Gauge gauge, List<Policy> policies) {
        List<Environment> environments = lagrangian.problem().environments();
        return Parallel.map(size(), member -> gauge.measure(environments.get(products[member]), policies.get(member)));
    }

    /** The column for one sample of each member. */
    public Column column(List<Sample> samples) {
        double cost = 0;
        double[] usage = new double[limits.length];
        for (int member = 0; member < products.length; member++) {
            double[] measures = samples.get(member).means();
            cost += lagrangian.cost(products[member]).of(measures);
            for (Lagrangian.Term term : lagrangian.usages(products[member])) {
                usage[Arrays.binarySearch(limits, term.limit())] += term.of(measures);
            }
        }
        return new Column(cost, usage);
    }

    /** The menu of these columns. */
    public Menu menu(Collection<Column> columns) {
        return new Menu(limits, List.copyOf(columns));
    }
}
