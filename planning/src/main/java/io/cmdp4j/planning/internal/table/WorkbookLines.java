package io.cmdp4j.planning.internal.table;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The first visible sheet of an {@code .xlsx} workbook, with dates written as 2025-12-31. */
final class WorkbookLines implements Lines {
    private static final long MOST_UNPACKED = 1L << 30;
    /** The texts of a workbook are all held in memory. */
    private static final long MOST_TEXT =
            Math.min(1L << 28, Runtime.getRuntime().maxMemory() / 8);

    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.");

    private final Path file;
    private final Map<String, Boolean> datesByFormat = new HashMap<>();

    WorkbookLines(Path file) {
        this.file = file;
        try (ZipFile zip = new ZipFile(file.toFile())) {
            long unpacked = 0;
            byte[] buffer = new byte[1 << 16];
            for (ZipEntry entry : Collections.list(zip.entries())) {
                // The sizes that an archive states may be false, so it is unpacked and counted.
                long most = entry.getName().contains("worksheets/")
                        ? MOST_UNPACKED
                        : Math.min(MOST_UNPACKED, unpacked + MOST_TEXT);
                try (InputStream in = zip.getInputStream(entry)) {
                    for (int count = 0; count >= 0; count = in.read(buffer)) {
                        unpacked += count;
                        if (unpacked > most) {
                            throw new InvalidInputException(file + " unpacks to more than " + (most >> 20)
                                    + " MB, which is too much for a workbook. Save the sheet as CSV.");
                        }
                    }
                }
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** Whether a file begins as a zip archive does. The old binary format is refused. */
    static boolean isWorkbook(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            String start = HexFormat.of().formatHex(in.readNBytes(4));
            if (start.equals("d0cf11e0")) {
                throw new InvalidInputException(
                        file + " is an old .xls workbook, or has a password. Save it as .xlsx without one, or as CSV.");
            }
            return start.equals("504b0304");
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }

    @Override
    public void read(Visitor visitor) {
        try (ReadableWorkbook workbook = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true))) {
            Sheet sheet = workbook.getSheets()
                    .filter(candidate -> candidate.getVisibility() == SheetVisibility.VISIBLE)
                    .findFirst()
                    .orElseGet(workbook::getFirstSheet);
            try (Stream<Row> rows = sheet.openStream()) {
                for (Iterator<Row> rest = rows.iterator(); rest.hasNext(); ) {
                    Row row = rest.next();
                    if (!visitor.visit(
                            row.getRowNum(), row.stream().map(this::text).toList())) {
                        return;
                    }
                }
            }
        } catch (IOException | ExcelReaderException e) {
            throw unreadable(e);
        }
    }

    @Override
    public char grouping() {
        return ' ';
    }

    private String text(@Nullable Cell cell) {
        if (cell == null || cell.getValue() == null) {
            return cell == null ? "" : Objects.requireNonNullElse(cell.getRawValue(), "");
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return cell.getValue().toString();
        }
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        boolean date = (id >= 14 && id <= 17)
                || id == 22
                || datesByFormat.computeIfAbsent(
                        Objects.requireNonNullElse(cell.getDataFormatString(), ""),
                        format -> LITERALS.matcher(format).replaceAll("").matches("(?i).*[dy].*"));
        if (date) {
            return cell.asDate().toLocalTime().equals(LocalTime.MIDNIGHT)
                    ? cell.asDate().toLocalDate().toString()
                    : cell.asDate().toString();
        }
        return Words.rounded(number.doubleValue(), 15);
    }

    private InvalidInputException unreadable(Exception cause) {
        return new InvalidInputException(
                file + " is not an .xlsx workbook, or is damaged (" + cause.getMessage()
                        + "). Save it again, or as CSV.",
                cause);
    }
}
