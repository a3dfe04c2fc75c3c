package io.cmdp4j.planning.internal.sales;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a column of a sales file holds, as far as its name tells. */
public final class ColumnNames {
    enum Role {
        DATE,
        PRODUCT,
        PRODUCT_CODE,
        QUANTITY,
        OTHER,
        UNKNOWN
    }

    private static final String ID = "(_?(id|no|nr|num|number|code|nummer))";
    private static final String ITEM =
            "(product|item|article|artikel|produkt|produit|producto|articulo|prodotto|articolo|menu_item|dish)s?";

    /** The first that matches. */
    private static final List<Map.Entry<Role, Pattern>> PATTERNS = List.of(
            rule(
                    Role.DATE,
                    "(.*_)?(date|datum|fecha|data|timestamp|datetime)(_.*)?|(sales?|order|invoice|transaction)date|ds|day|tag|jour|(sold|created)_(at|on)"),
            rule(Role.PRODUCT, ITEM + "(_?(name|description|title|bezeichnung))?|name|description|bezeichnung"),
            rule(
                    Role.PRODUCT_CODE,
                    "(" + ITEM + "|stock)" + ID + "|(sku|plu|upc|ean|gtin)" + ID + "?|barcode|code|art_?nr"),
            rule(
                    Role.QUANTITY,
                    "((total|net|item|order|unit)_)?(quantity|qty|units|menge|anzahl|quantite|cantidad|quantita|pieces|pcs|stuck)(_?(sold|ordered))?|((items|total|amount|number)_)?sold|sold_(units|qty|quantity)|(unit_)?demand|unit_sales|count"),
            rule(
                    Role.OTHER,
                    "(.*_)?(price|revenue|total|amount|cost|tax|vat|discount|profit|margin|turnover|preis|umsatz|summe|prix|precio|payment|currency)(_.*)?|unitprice"
                            + "|(year|month|week|weekday|day_of_(week|month|year)|dayofweek|dow|quarter|time|hour|daytime|daypart|daytype|period_day|weekday_weekend|jahr|monat|wochentag|uhrzeit|sum|all|gesamt"
                            + "|holiday|weekend|promo|promotion|temperature|weather|remarks?|comments?|notes?|index|row|category|group|department|dept|cat|state|type|country|region"
                            + "|receipt|transaction|invoice|ticket|order|bon|customer|store|shop|branch|cashier|till|register)"
                            + ID + "?|(.*_)?(id|no|nr)|is_.*|unnamed.*"));

    private ColumnNames() {}

    static Role roleOf(String name) {
        String key = plain(name);
        return key.isEmpty() && name.length() < 2
                ? Role.OTHER
                : PATTERNS.stream()
                        .filter(rule -> rule.getValue().matcher(key).matches())
                        .map(Map.Entry::getKey)
                        .findFirst()
                        .orElse(Role.UNKNOWN);
    }

    /** The first column that names products or, failing that, holds their codes. */
    public static OptionalInt productColumn(List<String> names) {
        return Stream.of(Role.PRODUCT, Role.PRODUCT_CODE)
                .flatMapToInt(
                        role -> IntStream.range(0, names.size()).filter(column -> roleOf(names.get(column)) == role))
                .findFirst();
    }

    /** In lower case, without accents or a unit in brackets, and with an underscore between words. */
    public static String plain(String name) {
        String unaccented = Normalizer.normalize(name, Normalizer.Form.NFKD).replaceAll("\\p{M}|\\(.*\\)", "");
        return unaccented
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\d]+", "_")
                .replaceAll("^_|_$", "");
    }

    /** Whether a row's label marks it as a sum of other rows. */
    public static boolean isTotal(String label) {
        return label.length() < 16 && plain(label).matches("((grand|sub)_?)?totals?|sum|summe|gesamt");
    }

    private static Map.Entry<Role, Pattern> rule(Role role, String pattern) {
        return Map.entry(role, Pattern.compile(pattern));
    }
}
