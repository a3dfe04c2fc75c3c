package io.cmdp4j.sales.internal;

import io.cmdp4j.core.internal.Resources;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a column holds, as far as its name tells. That is evidence, which the rows may outweigh. */
public final class ColumnNames {
    enum Role {
        DATE,
        /** The day of something other than the sale. */
        OTHER_DATE,
        PRODUCT,
        PRODUCT_CODE,
        /** Something of a product, which may be its name. */
        OF_PRODUCT,
        /** A unit of measure. */
        UNIT,
        /** A weekday, a time of day or the like. */
        CALENDAR,
        /** A name, of whatever. */
        NAME,
        VARIANT,
        CATEGORY,
        STORE,
        QUANTITY,
        /** Units or money. */
        AMOUNT,
        PRICE,
        MONEY,
        /** What kind of row it is. */
        STATUS,
        /** A number of something unknown. */
        ID,
        OTHER,
        UNKNOWN
    }

    private static final Pattern MARKS = Pattern.compile("\\p{M}|\\(.*\\)");
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\d]+");

    private static final String ID = "(id|no|nr|num|number|code|nummer|numero|codigo|codice|ref|key)";
    private static final String ITEM =
            "(product|item|lineitem|article|artikel|produkt|produit|producto|produto|articulo|prodotto|articolo|artigo|artykul|towar|vare|tuote|material|menu_item|dish)s?";
    private static final String NAME =
            "(name|description|desc|title|bezeichnung|beschreibung|designation|libelle|nom|nombre|nome|descripcion|descrizione|descricao|naam|omschrijving|nazwa)";
    private static final String UNITS =
            "(quantity|qty|units|menge|anzahl|absatz|quantite|qte|cantidad|unidades|quantita|qta|quantidade|qtd|aantal|antal|ilosc|pieces|pcs|stuck)";
    private static final String PRICE =
            "(price|unitprice|(einzel|stuck|verkaufs)?preis|prix|precio|prezzo|preco|prijs|pris|cena)";
    private static final String MONEY =
            "(revenue|total|subtotal|amount|cost|tax|taxes|vat|discount|profit|margin|turnover|umsatz|summe|betrag|montant|importe|importo|omzet|payment|currency)";
    private static final String STORE =
            "(store|shop|branch|outlet|location|site|plant|warehouse|city|cidade|ciudad|ville|stadt|citta|filiale|standort|werk|magasin|tienda|sucursal|negozio|loja|winkel|sklep)";
    private static final String VARIANT =
            "(variants?|variantes?|variations?|size|price_point|option|flavou?r|colou?r|grosse|taille|talla|taglia)";
    private static final String GROUP =
            "(category|subcategory|group|department|dept|cat|family|class|type|line|brand|kategorie|warengruppe|categorie|categoria|famille)";
    private static final String CALENDAR =
            "(year|month|week|weekday|day_of_(week|month|year)|dayofweek|dow|quarter|time|hour|daytime|daypart|daytype|period_day|weekday_weekend|shift|jahr|monat|woche|kw|wochentag|uhrzeit|annee|mois|heure|ano|mes|hora|anno|mese|jaar|maand)";
    private static final String WEATHER =
            "(holiday|weekend|promo|promotion|onpromotion|temperature|temp|temperatur|rain|rainfall|precipitation|humidity|weather|wetter|feiertag)";
    private static final String DOCUMENT =
            "(receipt|transaction|invoice|ticket|order|bon|beleg|check|customer|client|member|kunde|cashier|seller|salesperson|vendedor|vendeur|verkaufer|cliente|canal|employee|server|till|register)";
    private static final String REMARK = "(remarks?|comments?|notes?|index|row|state|country|region|sum|all|gesamt)";

    /** Whole names that are not those of a product. */
    private static final Pattern NO_PRODUCT = Pattern.compile(word(
                    "(price|revenue|total|amount|cost|tax|vat|discount|profit|margin|turnover|preis|umsatz|summe|prix|precio|payment|currency)")
            + "|unitprice|("
            + String.join(
                    "|",
                    CALENDAR,
                    WEATHER,
                    DOCUMENT,
                    REMARK,
                    STORE,
                    "category|group|department|dept|cat|type|day|tag|jour|" + ITEM + "|code|sku|barcode")
            + ")(_?" + ID
            + ")?|(.*_)?(id|no|nr)|is_.*|unnamed.*|(avg|mean|min|max)_?temp(erature)?|temp(erature)?_(avg|mean|min|max|c|f)|temperatura|"
            + word("(date|datum|timestamp)"));

    /** The first that matches. */
    private static final List<Map.Entry<Role, Pattern>> PATTERNS = List.of(
            rule(
                    Role.OTHER_DATE,
                    "(?=.*(date|datum|_at$|_on$)).*(ship|deliver|due|paid|fulfil|cancel|expir|birth|updat|modif|manufact|closed|return|export|liefer).*"),
            rule(
                    Role.DATE,
                    word("(date|fecha|data|dato|timestamp|datetime)")
                            + "|.*datum|(sales?|order|invoice|transaction)date|ds|day|tag|jour|dia|giorno|dag|(sold|created)_(at|on)"),
            rule(
                    Role.PRODUCT,
                    "((line|menu)_)?" + ITEM + "(_?" + NAME + ")?|" + NAME + "_(of_|de_|del_|du_|do_)?" + ITEM),
            rule(
                    Role.PRODUCT_CODE,
                    "((line|menu)_)?(" + ITEM + "|stock)_?" + ID + "|" + ID + "_" + ITEM + "|"
                            + word("(sku|plu|upc|ean|gtin|asin)") + "|(sku|plu|upc|ean|gtin)" + ID
                            + "|barcode|code|art_?nr|unique_id|series(_id)?"),
            rule(Role.NAME, NAME),
            rule(
                    Role.UNIT,
                    "(.*_)?(uom|unit_of_measure(ment)?|einheit|unidad_de_medida|unidade_de_medida)|((sales|base|product)_)?unit|unite|unidad|unidade|um|me"),
            rule(Role.CALENDAR, CALENDAR + "|day_name"),
            rule(
                    Role.STATUS,
                    word("(status|void|voided|cancell?ed|storno|storniert|refunded|deleted|statut|estado|stato)")
                            + "|((event|transaction|movement|entry|line|record|document|row|order)_)?type|bewegungsart|direction"),
            rule(
                    Role.VARIANT,
                    "(?!" + STORE + "|dining|tax|ship|pay|deliver|party|page)([a-z]+_)?" + VARIANT + "\\d?(_(" + NAME
                            + "|value))?"),
            rule(Role.PRICE, "(?!.*(total|net_price|gross|ext))" + word(PRICE)),
            rule(
                    Role.OTHER,
                    word(
                            "(returned|returns?|refund|wasted?|stock|inventory|hand|received|remaining|reorder|forecast|per)")),
            rule(
                    Role.QUANTITY,
                    word(UNITS) + "|.*(menge|anzahl|qty)|" + UNITS
                            + "(sold|ordered)|((.*_)?items_|(total|amount|number|num)_)?sold|(unit_)?demand|unit_sales|sales_volume|count"),
            rule(Role.AMOUNT, "amount|total|sum|sales?|y|value|target|ventes?|ventas?|vendite|vendas|verkauf|verkoop"),
            rule(
                    Role.MONEY,
                    word(MONEY) + "|" + word(PRICE) + "|"
                            + word("(sales|shipping|tip|fees?|money|gross|net|eur|usd|gbp)")),
            rule(Role.STORE, STORE + "(_?(" + ID + "|" + NAME + "|nbr|location))?"),
            rule(Role.CATEGORY, "(?!" + DOCUMENT + ")(.*_)?" + GROUP + "(_?(" + ID + "|" + NAME + "))?"),
            rule(
                    Role.OTHER,
                    word("("
                                    + String.join(
                                            "|",
                                            CALENDAR,
                                            WEATHER,
                                            DOCUMENT,
                                            REMARK,
                                            "gender|age|rating|phone|email|zip|postal|postcode|address|billing|channel|unit|uom|weight|latitude|longitude")
                                    + ")")
                            + "|" + DOCUMENT + ID + "|is_.*|unnamed.*"),
            rule(Role.NAME, ".*_" + NAME),
            rule(Role.ID, "(.*_)?" + ID),
            rule(Role.PRODUCT, ".*_name_of_" + ITEM),
            rule(Role.OF_PRODUCT, word(ITEM)));

    /** Thai, and the scripts of East Asia after it. */
    private static final char FIRST_WITHOUT_SPACES = '\u0E00';

    /** For a name that none of those match: the first of these that does. */
    private static final List<Map.Entry<Role, Pattern>> OTHER_LANGUAGES = Resources.text(
                    ColumnNames.class, "header-words.txt")
            .lines()
            .filter(line -> line.contains(": ") && !line.startsWith("#"))
            .map(line -> rule(Role.valueOf(line.split(": ", 2)[0]), anyOf(line.split(": ", 2)[1])))
            .toList();

    private static final Pattern UNIT = Pattern.compile(
            "\\d*_?(k?g|ml|l|lbs?|oz|ea|each|pcs?|pieces?|units?|box(es)?|cases?|packs?|cartons?|dozens?|bottles?|stk|und?|cx|caja)(_.*)?");
    private static final Pattern MEASURES =
            Pattern.compile(word("(" + WEATHER + "|humid|wind|mean|avg|average|flag|lag|index)"));
    private static final Pattern PEOPLE = Pattern.compile(
            anyOf("staff employees visitors guests customers footfall headcount covers 인원 직원 人数 客数 件数"));

    private static final Pattern TOTAL = Pattern.compile(
            "((grand|sub)_?)?totals?|sum|summe|gesamt(ergebnis|summe)?|ergebnis|totale|totaal|razem|total_general|all");
    private static final Pattern SUBTOTAL =
            Pattern.compile("(?i).+ (total|subtotal|summe|ergebnis)|(total|subtotal|summe):? .+");

    private ColumnNames() {}

    static Role roleOf(String name) {
        String key = inWords(name);
        Role role = PATTERNS.stream()
                .filter(rule -> rule.getValue().matcher(key).matches())
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(key.isEmpty() && name.length() == 1 ? Role.OTHER : Role.UNKNOWN);
        return role == Role.UNKNOWN || role == Role.OF_PRODUCT || (key.startsWith("unit_") && role == Role.OTHER)
                ? inOtherLanguages(key).orElse(role)
                : role;
    }

    private static Optional<Role> inOtherLanguages(String key) {
        return OTHER_LANGUAGES.stream()
                .filter(rule -> rule.getValue().matcher(key).matches())
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** Whether a cell is a unit of measure. */
    static boolean isUnit(String cell) {
        return UNIT.matcher(plain(cell)).matches();
    }

    /** Whether a name has a word for the weather or a statistic. */
    static boolean measures(String name) {
        return MEASURES.matcher(inWords(name)).matches();
    }

    /** As in Lager (EUR). A price in a product's name, as in Lunch $5, is none. */
    static boolean endsInCurrency(String name) {
        return name.matches("(?i).*[^\\d\\h]\\h*[(\\[（ _](\\p{Sc}|eur|usd|gbp|chf|円|元|원|руб\\.?)[)\\]）]?");
    }

    static boolean saysSold(String name) {
        return inWords(name).matches(word("(sold|sales|" + UNITS + ")"));
    }

    /** A name made {@link #plain}, where a capital after a small letter also begins a word. */
    public static String inWords(String name) {
        return plain(name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " "));
    }

    /** Whether a name is that of a number of people, who may be the customers or what they ate. */
    static boolean countsPeople(String name) {
        return PEOPLE.matcher(plain(name)).matches();
    }

    /** Whole words, or any part of a name in a script without spaces. A word with a final stop is the whole name. */
    static String anyOf(String words) {
        return Stream.of(words.split(" ", -1))
                .map(word -> word.endsWith(".")
                        ? plain(word)
                        : word.charAt(0) >= FIRST_WITHOUT_SPACES ? ".*" + plain(word) + ".*" : word(plain(word)))
                .collect(Collectors.joining("|"));
    }

    /** Whether a column of numbers under this name cannot be a product's sales. */
    static boolean isNoProduct(String name) {
        return (plain(name).isEmpty() && name.length() < 2)
                || (NO_PRODUCT.matcher(plain(name)).matches() && roleOf(name) != Role.QUANTITY)
                || inOtherLanguages(plain(name))
                        .filter(role -> role == Role.PRICE || role == Role.MONEY)
                        .isPresent();
    }

    /** The first column that names products or, failing that, holds their codes. */
    public static OptionalInt productColumn(List<String> names) {
        return Stream.of(Role.PRODUCT, Role.NAME, Role.PRODUCT_CODE)
                .flatMapToInt(
                        role -> IntStream.range(0, names.size()).filter(column -> roleOf(names.get(column)) == role))
                .findFirst();
    }

    /** Whether a name is that of a column of stores. */
    public static boolean isStore(String name) {
        return roleOf(name) == Role.STORE;
    }

    /** In lower case, without accents or a unit in brackets, and with an underscore between words. */
    public static String plain(String name) {
        String unaccented =
                MARKS.matcher(Normalizer.normalize(name, Normalizer.Form.NFKD)).replaceAll("");
        String words = BETWEEN_WORDS
                .matcher(unaccented.toLowerCase(Locale.ROOT).replace("ß", "ss").replace('ł', 'l'))
                .replaceAll(" ");
        return words.strip().replace(' ', '_');
    }

    /** Whether a row's label marks it as a sum of other rows. */
    public static boolean isTotal(String label) {
        return label.length() < 16 && TOTAL.matcher(plain(label)).matches();
    }

    /** Whether a label that could mark a sum could not also be a product's name, as Total or All could. */
    static boolean isSurelyTotal(String label) {
        return plain(label).matches("(grand|sub)_?totals?|gesamt(ergebnis|summe)|total_general");
    }

    /** Whether it could mark the sum of a group, as "Monday Total" does. It could as well be a product's name. */
    static boolean mayBeSubtotal(String label) {
        return SUBTOTAL.matcher(label).matches();
    }

    private static String word(String words) {
        return "(.*_)?" + words + "(_.*)?";
    }

    private static Map.Entry<Role, Pattern> rule(Role role, String pattern) {
        return Map.entry(role, Pattern.compile(pattern));
    }
}
