package io.cmdp4j.planning;

import io.cmdp4j.planning.internal.sales.SeriesName;
import io.cmdp4j.planning.internal.sales.TableSource;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;

/** Sales, from a file or from values. Immutable. They are read and checked when they are used. */
public final class Sales {
    private final TableSource source;

    private Sales(TableSource source) {
        this.source = source;
    }

    /** A CSV file or a workbook, in any layout that a job can name. */
    public static Sales read(Path file) {
        return new Sales(TableSource.of(file));
    }

    /** Sales held in memory, in any order. A product without a sale on a day sold nothing then. */
    public static Sales of(Collection<Sale> sales) {
        List<Sale> rows = List.copyOf(sales);
        return new Sales(TableSource.of(
                "the sales",
                List.of("date", "quantity"),
                rows,
                sale -> new SeriesName(sale.store(), sale.product()),
                sale -> List.of(sale.date().toString(), TableSource.cell(sale.units()))));
    }

    /** The same file in a code page, if it is not Unicode: {@code --encoding}. */
    public Sales inEncoding(Charset codePage) {
        return new Sales(source.in(codePage));
    }

    /** The same file with 03/04 as the 3rd of April, or else the 4th of March: {@code --date-order}. */
    public Sales withDayFirst(boolean dayFirst) {
        return new Sales(source.withDayFirst(dayFirst));
    }

    TableSource source() {
        return source;
    }
}
