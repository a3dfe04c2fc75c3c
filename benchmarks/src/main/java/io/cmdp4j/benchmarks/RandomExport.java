package io.cmdp4j.benchmarks;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.sales.internal.table.Csv;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A random history of sales, written in a random layout, language and order, among columns that distract. */
final class RandomExport {
    private enum Layout {
        PRODUCT_COLUMNS,
        DAY_COLUMNS,
        DAILY_SUMS,
        DATE_ONCE,
        RECEIPT_LINES,
        SINGLE_UNITS,
        REVENUE,
        MOVEMENTS
    }

    /** Each column's names: English ones, other languages', and last one that says nothing. */
    private enum Field {
        DATE("date", "Sale Date", "InvoiceDate", "Datum", "Fecha", "Date de vente", "ds", "when"),
        PRODUCT("product", "Item Name", "Description", "Artikel", "Producto", "Libellé article", "unique_id", "what"),
        UNITS("quantity", "Qty", "Units Sold", "Menge", "Cantidad", "Quantité", "y", "n"),
        PRICE("price", "Unit Price", "UnitPrice", "Einzelpreis", "Precio", "Prix unitaire", "unit_price", "p"),
        REVENUE("revenue", "Net Sales", "Total", "Umsatz", "Importe", "Montant", "value", "r"),
        RECEIPT("receipt", "Order Id", "InvoiceNo", "Bon", "Ticket", "N° ticket", "tx", "k"),
        CUSTOMER("customer", "Member_number", "CustomerID", "Kunde", "Cliente", "Client", "cust", "m"),
        CATEGORY("category", "Menu Group", "Dept", "Warengruppe", "Categoría", "Famille", "grp", "g"),
        WEEKDAY("weekday", "Day of week", "DayOfWeek", "Wochentag", "Día semana", "Jour sem", "wd", "w"),
        WEATHER("temperature", "Temp", "AvgTemp", "Temperatur", "Temperatura", "Température", "tavg", "t"),
        STORE("store", "Location", "Branch", "Filiale", "Tienda", "Magasin", "store_id", "s"),
        VOID("void", "Void?", "Cancelled", "Storno", "Anulado", "Annulé", "is_void", "voided");

        @SuppressWarnings("ImmutableEnumChecker") // The list is immutable.
        private final List<String> names;

        Field(String... names) {
            this.names = List.of(names);
        }
    }

    private record Line(int day, int product, int store, int units, boolean isVoid) {}

    private static final List<String> PRODUCTS = List.of(
            "Plum bun",
            "Rye twist",
            "Oat milk",
            "Crème brûlée",
            "Soup, small",
            "7 grain loaf",
            "Feta 200g",
            "Egg sandwich");
    private static final List<String> DATE_FORMATS =
            List.of("uuuu-MM-dd", "dd.MM.uuuu", "M/d/uuuu", "dd/MM/uu", "d MMM uuuu", "uuuuMMdd", "EEE, MMM d, uuuu");

    /** The units of each product on each day, over all stores. */
    final int[][] sold;

    final LocalDate first;
    final String text;

    private final Random random;
    private final Layout layout;
    private final int language;
    private final char separator;
    private final DateTimeFormatter dates;
    private final List<String> names;
    private final double[] prices;
    private final double[] temperatures;
    private int receipt;

    RandomExport(long seed) {
        random = new Random(RandomStream.of(seed, "export", "", 0).nextLong());
        layout = any(List.of(Layout.values()));
        language = random.nextInt(Field.DATE.names.size());
        separator = any(List.of(',', ',', ';', '\t'));
        dates = DateTimeFormatter.ofPattern(any(DATE_FORMATS), language == 3 ? Locale.GERMAN : Locale.ENGLISH);
        first = LocalDate.of(2024, 1, 1).plusDays(random.nextInt(600));
        boolean lines = layout == Layout.SINGLE_UNITS || layout == Layout.RECEIPT_LINES;
        sold = new int[2 + random.nextInt(PRODUCTS.size() - 1)][14 + random.nextInt(50)];
        boolean coded = layout != Layout.PRODUCT_COLUMNS && random.nextInt(5) == 0;
        names = IntStream.range(0, sold.length)
                .mapToObj(product -> coded ? String.valueOf(4001 + 7 * product) : PRODUCTS.get(product))
                .toList();
        prices = Vectors.of(sold.length, any -> (50 + 5 * random.nextInt(150)) / 100.0);
        temperatures = Vectors.of(sold[0].length, any -> random.nextInt(-50, 300) / 10.0);
        int stores = layout != Layout.DATE_ONCE && random.nextInt(5) == 0 ? 2 : 1;
        double[] means = Vectors.of(sold.length, any -> Math.exp(random.nextDouble(0.5, lines ? 2.5 : 7)));
        List<Line> all = new ArrayList<>();
        for (int day = 0; day < sold[0].length; day++) {
            for (int store = 0; store < stores; store++) {
                for (int product = 0; product < sold.length; product++) {
                    int units = (int) Math.max(
                            product == 0 || day == 0 ? 1 : 0,
                            Math.round(means[product] * (1 + 0.4 * random.nextGaussian())));
                    sold[product][day] += units;
                    for (int left = units; left > 0; ) {
                        int part = !lines
                                ? left
                                : layout == Layout.SINGLE_UNITS ? 1 : Math.min(left, 1 + random.nextInt(3));
                        all.add(new Line(day, product, store, part, false));
                        left -= part;
                    }
                }
            }
        }
        List<List<String>> rows = layout == Layout.PRODUCT_COLUMNS || layout == Layout.DAY_COLUMNS
                ? wide(all, stores)
                : oneProductEach(all, stores, lines);
        text = (random.nextInt(5) == 0 ? "Sales report\n\n" : "") + Csv.forSpreadsheet(rows, separator);
    }

    private List<List<String>> wide(List<Line> lines, int stores) {
        boolean byDay = layout == Layout.PRODUCT_COLUMNS;
        int[][][] units = new int[stores][sold.length][sold[0].length];
        lines.forEach(line -> units[line.store][line.product][line.day] = line.units);
        List<Field> fields = fields(
                List.of(byDay ? Field.DATE : Field.PRODUCT),
                byDay ? List.of(Field.WEEKDAY, Field.WEATHER) : List.of(Field.CATEGORY, Field.PRICE),
                stores);
        int across = byDay ? sold.length : sold[0].length;
        boolean totals = random.nextBoolean();
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.of(
                        fields.stream().map(this::name),
                        IntStream.range(0, across)
                                .mapToObj(at -> byDay ? names.get(at) : dates.format(first.plusDays(at))),
                        Stream.of("Total").filter(any -> totals))
                .flatMap(cells -> cells)
                .toList());
        for (int down = 0; down < (byDay ? sold[0].length : sold.length); down++) {
            for (int store = 0; store < stores; store++) {
                Line line = new Line(byDay ? down : 0, byDay ? 0 : down, store, 0, false);
                int[] figures = IntStream.range(0, across)
                        .map(at -> byDay ? units[line.store][at][line.day] : units[line.store][line.product][at])
                        .toArray();
                rows.add(Stream.concat(
                                fields.stream().map(field -> cell(field, line)),
                                IntStream.concat(
                                                Arrays.stream(figures),
                                                IntStream.of(Arrays.stream(figures)
                                                                .sum())
                                                        .filter(any -> totals))
                                        .mapToObj(String::valueOf))
                        .toList());
            }
        }
        return rows;
    }

    private List<List<String>> oneProductEach(List<Line> lines, int stores, boolean receipts) {
        List<Field> needed = new ArrayList<>(List.of(Field.DATE, Field.PRODUCT));
        needed.addAll(
                layout == Layout.REVENUE
                        ? List.of(Field.REVENUE, Field.PRICE)
                        : layout == Layout.SINGLE_UNITS ? List.of() : List.of(Field.UNITS));
        List<Field> others =
                new ArrayList<>(List.of(Field.PRICE, Field.REVENUE, Field.CATEGORY, Field.WEEKDAY, Field.WEATHER));
        others.addAll(receipts ? List.of(Field.RECEIPT, Field.CUSTOMER, Field.VOID) : List.of());
        others.removeAll(needed);
        List<Field> fields = fields(needed, others, stores);
        List<Line> all = new ArrayList<>();
        for (Line line : lines) {
            all.addAll(
                    fields.contains(Field.VOID) && random.nextInt(20) == 0
                            ? List.of(new Line(line.day, line.product, line.store, line.units, true), line)
                            : List.of(line));
        }
        int order = layout == Layout.DATE_ONCE ? 0 : random.nextInt(5);
        switch (order) {
            case 1 -> Collections.shuffle(all, random);
            case 2 -> all.sort(Comparator.comparingInt(Line::product));
            case 3 -> Collections.reverse(all);
            default -> {}
        }
        List<List<String>> rows =
                new ArrayList<>(List.of(fields.stream().map(this::name).toList()));
        for (int at = 0; at < all.size(); at++) {
            Line line = all.get(at);
            boolean dateAbove = layout == Layout.DATE_ONCE && at > 0 && all.get(at - 1).day == line.day;
            rows.add(fields.stream()
                    .map(field -> field == Field.DATE && dateAbove ? "" : cell(field, line))
                    .toList());
        }
        if (order == 4) {
            // A second export that begins a week before the first one ends.
            int from = 1 + (int) all.stream().filter(line -> line.day < 5).count();
            int to = 1 + (int) all.stream().filter(line -> line.day < 12).count();
            rows.addAll(to, List.copyOf(rows.subList(from, to)));
        }
        return rows;
    }

    private List<Field> fields(List<Field> needed, List<Field> others, int stores) {
        List<Field> fields = new ArrayList<>(needed);
        others.stream().filter(any -> random.nextInt(3) == 0).forEach(fields::add);
        fields.addAll(stores > 1 ? List.of(Field.STORE) : List.of());
        Collections.shuffle(fields, random);
        return fields;
    }

    private String name(Field field) {
        return field.names.get(language);
    }

    private String cell(Field field, Line line) {
        return switch (field) {
            case DATE -> dates.format(first.plusDays(line.day));
            case PRODUCT -> names.get(line.product);
            case UNITS -> String.valueOf(layout == Layout.MOVEMENTS ? -line.units : line.units);
            case PRICE -> decimal("%.2f", prices[line.product]);
            case REVENUE -> decimal("%.2f", prices[line.product] * line.units);
            case RECEIPT -> String.valueOf(70_000 + (receipt += random.nextInt(2)));
            case CUSTOMER -> String.valueOf(1000 + random.nextInt(4000));
            case CATEGORY -> line.product % 3 == 0 ? "Bakes" : "Deli";
            case WEEKDAY -> first.plusDays(line.day).getDayOfWeek().toString();
            case WEATHER -> decimal("%.1f", temperatures[line.day]);
            case STORE -> line.store == 0 ? "Quay" : "Hill";
            case VOID -> String.valueOf(line.isVoid);
        };
    }

    private String decimal(String format, double value) {
        return String.format(separator == ';' ? Locale.GERMAN : Locale.ROOT, format, value);
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
