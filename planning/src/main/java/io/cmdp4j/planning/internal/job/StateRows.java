package io.cmdp4j.planning.internal.job;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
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

    /**
     * What a product's states look like.
     *
     * @param names the name of each number
     * @param optional those of further numbers, which are NaN where they are not given
     * @param valueNames for each that is a category, the names of its values
     * @param check throws unless numbers are a state
     */
    public record Form(
            List<String> names,
            List<String> optional,
            Map<String, List<String>> valueNames,
            Consumer<double[]> check) {}

    private StateRows() {}

    /** Hands over each row. Those that are no state of their product are reported together. */
    public static void read(Table table, ResolvedJob job, IntFunction<Form> forms, Reader reader) {
        Problem problem = job.problem();
        boolean named = problem.environments().size() > 1 || table.find(PRODUCT).isPresent();
        int productColumn = named ? table.column(PRODUCT) : -1;
        OptionalInt stores = job.storeColumn().isPresent() ? table.find(SeriesName.STORE) : OptionalInt.empty();
        Map<Integer, Function<Table.Row, double[]>> layouts = new HashMap<>();
        table.forEach(row -> {
            String store = stores.isPresent() ? row.text(stores.getAsInt()) : "";
            int product = named ? problem.productIndex(new SeriesName(store, row.text(productColumn)).id()) : 0;
            double[] state = layouts.computeIfAbsent(
                            product,
                            key -> layout(table, job.series().get(product).id(), forms.apply(product)))
                    .apply(row);
            reader.accept(product, state, row);
        });
    }

    private static Function<Table.Row, double[]> layout(Table table, String product, Form form) {
        List<String> names = form.names();
        List<ToDoubleFunction<Table.Row>> cells = new ArrayList<>();
        for (String name : names) {
            int column = table.find(name)
                    .orElseThrow(() -> new InvalidInputException("there is no column " + name + ". A state of "
                            + product + " is " + Words.list(names, "and") + "."));
            List<String> values = form.valueNames().getOrDefault(name, List.of());
            Key<Double> number = Key.number(name, "");
            cells.add(row ->
                    values.isEmpty() ? number.read(row.numeric(column)) : indexOf(name, row.text(column), values));
        }
        for (String name : form.optional()) {
            OptionalInt column = table.find(name);
            Key<Double> number = Key.number(name, "");
            cells.add(row -> column.isEmpty() || row.text(column.getAsInt()).isEmpty()
                    ? Double.NaN
                    : number.read(row.numeric(column.getAsInt())));
        }
        return row -> {
            double[] state =
                    cells.stream().mapToDouble(cell -> cell.applyAsDouble(row)).toArray();
            form.check().accept(state);
            return state;
        };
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
