package io.cmdp4j.planning.internal.orders;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.sales.internal.ColumnNames;
import io.cmdp4j.sales.internal.Dates;
import io.cmdp4j.sales.internal.Figures;
import io.cmdp4j.sales.internal.ReadingKeys;
import io.cmdp4j.sales.internal.RowKinds;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.TableSource;
import io.cmdp4j.sales.internal.table.Table;
import io.cmdp4j.sales.internal.table.TableFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where a table of stock, deliveries or waste has what, by its names and, where those do not tell, by its cells. */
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
                "quantity|qty|units|on_hand|in_stock|soh|stock|inventory|available|counted|[a-z]*(bestand|menge)|anzahl|quantite|cantidad|existencias|quantita|giacenza|quantidade|estoque|aantal|voorraad"),
        COUNTED_ON("counted_on", "counted_(on|at)|stock_?take_date|count_date|date_counted|inventurdatum"),
        DAY(
                "date|day|datum|fecha|arrives|(delivered|received|wasted)_(on|at)|(delivery|receipt|arrival|waste)_date|date_(delivered|received)",
                "date|[a-z]*datum|fecha"),
        WASTED("wasted?|written_off", "wasted?|written_off|write_offs?|discarded|spoil[a-z]*|abschrift[a-z]*"),
        MOVED(
                "quantity|qty|units|menge|((quantity|qty|units)_)?(delivered|received)|(delivered|received)_(quantity|qty|units)",
                "quantity|qty|units|delivered|received|[a-z]*menge|anzahl|quantite|cantidad|quantita|quantidade|aantal");

        private final String names;
        private final String words;

        Field(String names, String words) {
            this.names = names;
            this.words = "(.*_)?(" + words + ")(_.*)?";
        }
    }

    /** What a table lists, with its fields in the order in which longer names are tried for them. */
    enum Kind {
        STOCK(
                "in stock",
                Field.COUNTED_ON,
                Field.REMAINING_LIFE,
                Field.EXPIRES,
                Field.ON_ORDER,
                Field.ORDERED_ON,
                Field.DAYS_AGO,
                Field.ARRIVES,
                Field.QUANTITY),
        DELIVERIES(
                "that were delivered",
                Field.EXPIRES,
                Field.ORDERED_ON,
                Field.ON_ORDER,
                Field.DAY,
                Field.WASTED,
                Field.MOVED),
        WASTE("that were thrown away", Field.EXPIRES, Field.DAY, Field.WASTED, Field.MOVED);

        private final String units;

        @SuppressWarnings("ImmutableEnumChecker") // List.of gives an immutable list.
        private final List<Field> fields;

        Kind(String units, Field... fields) {
            this.units = units;
            this.fields = List.of(fields);
        }
    }

    private static final Set<Field> DATED =
            EnumSet.of(Field.EXPIRES, Field.ORDERED_ON, Field.ARRIVES, Field.COUNTED_ON, Field.DAY);

    /** Words that make a name mean something other than what is there now. */
    private static final String OTHERWISE =
            "(.*_)?(min|max|minimum|maximum|reorder|safety|target|par|value|cost|price|sold|code|id|status|turnover|location|unit|reserved|committed|last|(mindest|melde|soll)[a-z]*)(_.*)?";

    /** A column with more values than these does not sort the rows into kinds. */
    private static final int MOST_KINDS = 8;

    /** By such a column and its text: whether that says that a row is cancelled. */
    private final Map<Integer, Map<String, Boolean>> voids = new HashMap<>();

    final Table table;
    final int product;
    final OptionalInt store;
    /** A column of stores, in a job that has none. */
    final OptionalInt addedStores;

    final Map<Field, Integer> fields = new EnumMap<>(Field.class);
    /** The columns that {@code act} has too, such as {@code stock_1}. */
    final Map<Integer, MatchResult> slots = new TreeMap<>();

    /**
     * Those of the first sheet that has any.
     *
     * @param carried whether deliveries are given. Without them, only the name {@code counted_on} dates a count
     */
    static StockColumns of(TableSource source, Kind kind, boolean carried, ResolvedJob job, Consumer<String> notes) {
        TableFile file =
                source.open(Optional.empty(), job.storeColumn().isPresent()).get(0);
        List<InvalidInputException> refusals = new ArrayList<>();
        for (String sheet : file.sheets()) {
            try {
                StockColumns columns = new StockColumns(file.table(sheet), kind, carried, job, notes);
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

    private StockColumns(Table table, Kind kind, boolean carried, ResolvedJob job, Consumer<String> notes) {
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
            return kind == Kind.STOCK && slot.matches() && slots.put(column, slot.toMatchResult()) == null;
        });
        for (Field field : kind.fields) {
            take(field, free, column -> plain(column).matches(field.names));
        }
        for (Field field : kind.fields) {
            boolean dated = DATED.contains(field);
            take(
                    field,
                    free,
                    column -> !fields.containsKey(field)
                            && slots.isEmpty()
                            && (carried || field != Field.COUNTED_ON)
                            && plain(column).matches(field.words)
                            && (dated || !plain(column).matches(OTHERWISE))
                            && mostly(
                                    sample,
                                    column,
                                    dated
                                            ? cell -> Dates.isDate(cell) || cell.matches("\\d{5}")
                                            : StockColumns::isNumber));
        }
        if (kind != Kind.STOCK && !fields.containsKey(Field.DAY)) {
            throw new InvalidInputException(table.place() + ": no column holds the day, among "
                    + Words.list(table.columns(), "and") + ". Name it date.");
        }
        if (Stream.of(Field.QUANTITY, Field.MOVED, kind == Kind.WASTE ? Field.WASTED : Field.MOVED)
                        .noneMatch(fields::containsKey)
                && slots.isEmpty()) {
            throw new InvalidInputException(table.place() + ": no column holds the units " + kind.units + ", among "
                    + Words.list(table.columns(), "and") + ". Name it quantity.");
        }
        if (carried && kind == Kind.STOCK && !fields.containsKey(Field.COUNTED_ON)) {
            free.stream()
                    .filter(column -> sample.stream().anyMatch(row -> Dates.isDate(row.text(column))))
                    .forEach(column -> {
                        throw new InvalidInputException(
                                table.place() + ": " + table.label(column) + " holds dates, which may be"
                                        + " those of the count. If so, name it counted_on. If not, remove it, or add an empty column of that name.");
                    });
        }
        free.stream()
                .filter(column -> kind != Kind.STOCK
                        && sample.stream()
                                        .map(row -> row.text(column))
                                        .distinct()
                                        .count()
                                <= MOST_KINDS)
                .forEach(column -> voids.put(column, new HashMap<>()));
        if (!free.isEmpty()) {
            notes.accept(table.place() + ": left out "
                    + Words.list(free.stream().map(table.columns()::get).toList(), "and") + ".");
        }
    }

    SeriesName seriesOf(Table.Row row) {
        return new SeriesName(store.isPresent() ? row.text(store.getAsInt()) : "", row.text(product));
    }

    /** A date without its time; empty if the row has none. */
    String day(Table.Row row, Field column) {
        Integer index = fields.get(column);
        return index == null || row.text(index).equals("-") || Figures.isUnknown(row.text(index))
                ? ""
                : Dates.withoutTime(row.text(index));
    }

    /** A figure without its unit; empty if the row has none. */
    String number(Table.Row row, Field column) {
        Integer index = fields.get(column);
        if (index == null || Figures.isUnknown(row.text(index))) {
            return "";
        }
        String cell = row.text(index);
        return table.numeric(
                cell.length() < 2 || cell.chars().allMatch(Character::isDigit) || Figures.hasCurrency(cell)
                        ? cell
                        : Figures.bare(cell),
                index);
    }

    boolean isVoid(Table.Row row) {
        return voids.entrySet().stream()
                .anyMatch(column -> column.getValue().computeIfAbsent(row.text(column.getKey()), RowKinds::saysVoid));
    }

    /** Whether a row that is of no known series is the header again, a remark or a total. */
    boolean isFiller(Table.Row row) {
        SeriesName name = seriesOf(row);
        return row.cells().equals(table.columns())
                || (name.product().isEmpty() && row.cells().stream().noneMatch(cell -> cell.matches(".*\\d.*")))
                || ColumnNames.isTotal(row.text(0))
                || ColumnNames.isTotal(name.product())
                || ColumnNames.isTotal(name.store());
    }

    /** The error for any other such row, with what to do if its product is new. */
    InvalidInputException unknown(Table.Row row, Problem problem, String ifNew) {
        SeriesName name = seriesOf(row);
        if (name.product().isEmpty() || (store.isPresent() && name.store().isEmpty())) {
            return new InvalidInputException("the " + (name.product().isEmpty() ? "product" : "store")
                    + " is empty. Name it, or remove the row.");
        }
        List<String> known =
                problem.environments().stream().map(Environment::name).toList();
        return new InvalidInputException(
                Words.unknown("product", name.id(), known) + " Correct it, or remove the row. " + ifNew);
    }

    /** Finds a name among a problem's products, as it is written or else whatever its letter case. */
    static Function<SeriesName, OptionalInt> finder(Problem problem) {
        Map<String, Integer> byKey = new HashMap<>();
        IntStream.range(0, problem.environments().size())
                .forEach(index -> byKey.putIfAbsent(
                        Table.key(problem.environments().get(index).name()), index));
        return name -> problem.has(name.id())
                ? OptionalInt.of(problem.productIndex(name.id()))
                : Stream.ofNullable(byKey.get(Table.key(name.id())))
                        .mapToInt(Integer::intValue)
                        .findAny();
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
        return ColumnNames.inWords(table.columns().get(column));
    }

    private IntStream every() {
        return IntStream.range(0, table.columns().size());
    }
}
