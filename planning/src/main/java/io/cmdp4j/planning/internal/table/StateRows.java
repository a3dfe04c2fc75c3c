package io.cmdp4j.planning.internal.table;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A user's table of states: a column for each number of a state, and one for the product if there are several. */
public final class StateRows {
    private static final String PRODUCT = "product";

    /** Takes one row. */
    public interface Reader {
        /** Takes the index of the row's product, its state, and the row itself. */
        void accept(int product, double[] state, Table.Row row);
    }

    private StateRows() {}

    /** Hands over each row. Those that are no state of their product are reported together. */
    public static void read(Table table, Problem problem, Reader reader) {
        boolean named = problem.environments().size() > 1 || table.find(PRODUCT).isPresent();
        int productColumn = named ? table.column(PRODUCT) : -1;
        Map<Integer, Function<Table.Row, double[]>> layouts = new HashMap<>();
        table.forEach(row -> {
            int product = named ? problem.productIndex(row.text(productColumn)) : 0;
            Environment environment = problem.environments().get(product);
            double[] state = layouts.computeIfAbsent(product, key -> layout(table, environment))
                    .apply(row);
            environment.checkState(state);
            reader.accept(product, state, row);
        });
    }

    private static Function<Table.Row, double[]> layout(Table table, Environment environment) {
        List<String> names = environment.stateNames();
        List<ToDoubleFunction<Table.Row>> cells = new ArrayList<>();
        for (String name : names) {
            int column = table.find(name)
                    .orElseThrow(() -> new InvalidInputException("there is no column " + name + ". A state of "
                            + environment.name() + " is " + Words.list(names, "and") + "."));
            List<String> values = environment.valueNames().getOrDefault(name, List.of());
            Key<Double> number = Key.number(name, "");
            cells.add(row ->
                    values.isEmpty() ? number.read(row.numeric(column)) : indexOf(name, row.text(column), values));
        }
        return row ->
                cells.stream().mapToDouble(cell -> cell.applyAsDouble(row)).toArray();
    }

    /** A value by its name, in any letter case; or by its index, where names and indices cannot be confused. */
    private static int indexOf(String name, String cell, List<String> values) {
        if (values.contains(cell)) {
            return values.indexOf(cell);
        }
        boolean numbered = values.stream().anyMatch(value -> value.matches(".*\\d.*"));
        return IntStream.range(0, values.size())
                .filter(index ->
                        values.get(index).equalsIgnoreCase(cell) || (!numbered && cell.equals(String.valueOf(index))))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(Words.unknown(name, cell, values)));
    }
}
