package io.cmdp4j.planning.internal.orders;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.sales.internal.ColumnNames;
import io.cmdp4j.sales.internal.Dates;
import io.cmdp4j.sales.internal.Figures;
import io.cmdp4j.sales.internal.ReadingKeys;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.table.Table;
import io.cmdp4j.sales.internal.table.TableFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Where a stock table has what, by its names and, where those do not tell, by its cells. */
final class StockColumns {
    private static final Pattern SLOT = Pattern.compile("(stock|ordered)_(\\d{1,3})");

    /** What a column may hold: the names that surely mean it, and the words that do in a longer name. */
    enum Field {
        EXPIRES(
                "expires|expir[a-z]*(_(date|on))?|exp(_date)?|(best_before|use_by|sell_by)(_date)?|mhd",
                "expir[a-z]*|best_before|use_by|bbd|mhd|sled|(mindest)?haltbar[a-z]*|(ablauf|verfalls?)datum|dlc|ddm|peremption|caducidad|vencimiento|scadenza|validade|tht"),
        REMAINING_LIFE(
                "remaining_life|life|(days|(shelf_)?life)_(left|remaining)|remaining_(days|shelf_life)",
                "days_(to|until)_expir[a-z]*"),
        ON_ORDER(
                "on_order|(quantity|qty|units)_(on_order|ordered)|ordered|open_orders?|in_transit|incoming",
                "on_order|in_transit|incoming|bestellt"),
        ORDERED_ON("ordered_on|order_date|date_ordered|placed(_on)?", "bestelldatum"),
        DAYS_AGO("days_ago|order(ed)?_(age|days_ago)", "days_ago"),
        ARRIVES(
                "arrives|arriv[a-z]*(_(date|on))?|due(_(date|on))?|(expected_)?delivery(_date)?|expected|eta",
                "lieferdatum|liefertermin"),
        QUANTITY(
                "quantity|qty|units|count|amount|stock|inventory|((quantity|qty|units|stock)_)?(on_hand|in_stock)|menge|bestand",
                "quantity|qty|units|on_hand|in_stock|soh|stock|inventory|available|counted|[a-z]*(bestand|menge)|anzahl|quantite|cantidad|existencias|quantita|giacenza|quantidade|estoque|aantal|voorraad");

        private final String names;
        private final String words;

        Field(String names, String words) {
            this.names = names;
            this.words = "(.*_)?(" + words + ")(_.*)?";
        }
    }

    /** Words that make a name mean something other than what is there now. */
    private static final String OTHERWISE =
            "(.*_)?(min|max|minimum|maximum|reorder|safety|target|par|value|cost|price|sold|code|id|status|turnover|location|unit|reserved|committed|last|(mindest|melde|soll)[a-z]*)(_.*)?";

    final Table table;
    final int product;
    final OptionalInt store;
    /** A column of stores, in a job that has none. */
    final OptionalInt addedStores;

    final Map<Field, Integer> fields = new EnumMap<>(Field.class);
    /** The columns that {@code act} has too, such as {@code stock_1}. */
    final Map<Integer, MatchResult> slots = new TreeMap<>();

    /** Those of the first sheet that has any. */
    static StockColumns of(TableFile file, ResolvedJob job, Consumer<String> notes) {
        List<InvalidInputException> refusals = new ArrayList<>();
        for (String sheet : file.sheets()) {
            try {
                StockColumns columns = new StockColumns(file.table(sheet), job, notes);
                if (file.sheets().size() > 1) {
                    notes.accept(file.name() + ": read only the sheet " + sheet + ".");
                }
                return columns;
            } catch (InvalidInputException e) {
                refusals.add(e);
            }
        }
        throw refusals.get(0);
    }

    private StockColumns(Table table, ResolvedJob job, Consumer<String> notes) {
        this.table = table;
        List<Table.Row> sample = table.sample();
        OptionalInt named = every().filter(
                        column -> ColumnNames.isStore(table.columns().get(column)))
                .findFirst();
        store = job.storeColumn().stream()
                .mapToInt(name -> table.find(name).isEmpty()
                                && table.find(SeriesName.STORE).isEmpty()
                                && named.isPresent()
                        ? named.getAsInt()
                        : ReadingKeys.storeColumn(table, name))
                .findFirst();
        addedStores = store.isPresent() ? OptionalInt.empty() : named;
        product = productColumn(job, sample);
        List<Integer> free = new ArrayList<>(every().filter(column -> column != product
                        && column != store.orElse(-1)
                        && !table.columns().get(column).isEmpty())
                .boxed()
                .toList());
        free.removeIf(column -> {
            Matcher slot = SLOT.matcher(plain(column));
            return slot.matches() && slots.put(column, slot.toMatchResult()) == null;
        });
        for (Field field : Field.values()) {
            take(field, free, column -> plain(column).matches(field.names));
        }
        for (Field field : List.of(
                Field.REMAINING_LIFE,
                Field.EXPIRES,
                Field.ON_ORDER,
                Field.ORDERED_ON,
                Field.DAYS_AGO,
                Field.ARRIVES,
                Field.QUANTITY)) {
            boolean dated = field == Field.EXPIRES || field == Field.ORDERED_ON || field == Field.ARRIVES;
            take(
                    field,
                    free,
                    column -> !fields.containsKey(field)
                            && slots.isEmpty()
                            && plain(column).matches(field.words)
                            && (dated || !plain(column).matches(OTHERWISE))
                            && mostly(
                                    sample,
                                    column,
                                    dated
                                            ? cell -> Dates.isDate(cell) || cell.matches("\\d{5}")
                                            : StockColumns::isNumber));
        }
        if (!fields.containsKey(Field.QUANTITY) && slots.isEmpty()) {
            throw new InvalidInputException(table.place() + ": no column holds the units in stock, among "
                    + Words.list(table.columns(), "and") + ". Name it quantity.");
        }
        if (!free.isEmpty()) {
            notes.accept(table.place() + ": left out "
                    + Words.list(free.stream().map(table.columns()::get).toList(), "and") + ".");
        }
    }

    /** The column that holds the most of the run's products; failing any, that whose name says so. */
    private int productColumn(ResolvedJob job, List<Table.Row> sample) {
        OptionalInt named = IntStream.concat(
                        table.find("product").stream(), ColumnNames.productColumn(table.columns()).stream())
                .findFirst();
        Set<String> known =
                job.series().stream().map(name -> Table.key(name.product())).collect(Collectors.toSet());
        IntToLongFunction matches = column -> sample.stream()
                .filter(row -> known.contains(Table.key(row.text(column))))
                .count();
        if (named.isPresent() && matches.applyAsLong(named.getAsInt()) > 0) {
            return named.getAsInt();
        }
        return every().filter(column -> column != store.orElse(-1)
                        && matches.applyAsLong(column) > 0
                        && (ColumnNames.productColumn(List.of(table.columns().get(column)))
                                        .isPresent()
                                || !mostly(sample, column, StockColumns::isNumber)))
                .boxed()
                .max(Comparator.comparingLong(matches::applyAsLong))
                .orElseGet(() -> named.orElseGet(() -> table.column("product")));
    }

    private void take(Field field, List<Integer> free, Predicate<Integer> test) {
        List<Integer> found = free.stream().filter(test).toList();
        if (found.size() > 1) {
            throw new InvalidInputException(table.place() + ": "
                    + Words.list(found.stream().map(table.columns()::get).toList(), "and") + " could each hold "
                    + Words.lowerCase(field) + ". Rename or remove one.");
        }
        found.forEach(column -> fields.put(field, column));
        free.removeAll(found);
    }

    private static boolean mostly(List<Table.Row> sample, int column, Predicate<String> test) {
        return sample.stream()
                        .map(row -> row.text(column))
                        .filter(cell -> !cell.isEmpty())
                        .mapToInt(cell -> test.test(cell) ? 1 : -1)
                        .sum()
                >= 0;
    }

    private static boolean isNumber(String cell) {
        return Figures.bare(cell).matches("-?[\\d.,' ]*");
    }

    private String plain(int column) {
        return ColumnNames.plain(table.columns().get(column).replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " "));
    }

    private IntStream every() {
        return IntStream.range(0, table.columns().size());
    }
}
