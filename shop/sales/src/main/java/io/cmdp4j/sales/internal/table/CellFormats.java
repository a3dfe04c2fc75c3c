package io.cmdp4j.sales.internal.table;

import io.cmdp4j.core.internal.Words;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamReader;

/** Which of a workbook's styles show a number as a date or a time, and from which day its dates count. */
final class CellFormats {
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].");
    private static final int SECONDS_IN_DAY = 86_400;
    /** The last day of the year 9999. */
    private static final int LAST_SERIAL = 2_958_465;

    private final Map<String, String> codes = new HashMap<>();
    private final List<Boolean> isDate = new ArrayList<>();
    private boolean inCellStyles;
    /** Day 0, for all dates after February 1900. */
    private LocalDate epoch = LocalDate.of(1899, 12, 30);

    void countFrom1904() {
        epoch = LocalDate.of(1904, 1, 1);
    }

    /** Takes an element of the styles. */
    boolean read(XMLStreamReader element) {
        String id = Workbook.attribute(element, "numFmtId");
        switch (element.getLocalName()) {
            case "numFmt" ->
                codes.putIfAbsent(
                        id,
                        LITERALS.matcher(Workbook.attribute(element, "formatCode"))
                                .replaceAll(""));
            case "cellXfs" -> inCellStyles = true;
            case "cellStyleXfs" -> inCellStyles = false;
            case "xf" -> {
                if (inCellStyles) {
                    // The built-in formats of dates and times, with those of East Asia.
                    isDate.add(
                            codes.containsKey(id)
                                    ? codes.get(id).matches("(?is).*([dyh]|mmm).*")
                                            && !codes.get(id).equalsIgnoreCase("standard")
                                    : id.matches("1[4-9]|2[0-27-9]|3[0-6]|4[57]|5[0-8]"));
                }
            }
            default -> {}
        }
        return true;
    }

    /**
     * A number in a style: as 2025-12-31, with its time if it has one, or else in the 15 digits that a spreadsheet
     * shows.
     */
    String text(String number, int style) {
        boolean date = style < isDate.size() && isDate.get(style);
        if (!date && number.length() < 10 && number.indexOf('.') < 0 && number.indexOf('E') < 0) {
            return number;
        }
        double value = Double.parseDouble(number);
        if (!date || !(value >= 0 && value <= LAST_SERIAL)) {
            return Words.rounded(value, 15);
        }
        LocalDateTime time = epoch.atStartOfDay().plusSeconds(Math.round(value * SECONDS_IN_DAY));
        return value < 1
                ? time.toLocalTime().toString()
                : time.toLocalTime().equals(LocalTime.MIDNIGHT)
                        ? time.toLocalDate().toString()
                        : time.toString();
    }
}
