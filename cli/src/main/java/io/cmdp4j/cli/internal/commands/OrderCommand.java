package io.cmdp4j.cli.internal.commands;

import io.cmdp4j.core.Key;
import io.cmdp4j.planning.internal.job.ForecastInput;
import io.cmdp4j.planning.internal.job.Job;
import io.cmdp4j.planning.internal.operations.JobOperations;
import io.cmdp4j.planning.internal.orders.Order;
import io.cmdp4j.planning.internal.orders.OrderRequest;
import io.cmdp4j.planning.internal.orders.OrderTable;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.planning.internal.sales.Dates;
import io.cmdp4j.planning.internal.table.Csv;
import io.cmdp4j.planning.internal.table.Table;
import io.cmdp4j.planning.internal.table.TextFile;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "order",
        description = "Prints the day's orders as CSV, from the day's stock and open orders.",
        footer =
                "%nExample:%n  cmdp order runs/deli examples/deli/stock.csv \\%n    --sales examples/deli/new-sales.csv --date 2026-01-05")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class OrderCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "DIR", description = "A run folder.")
    Path folder;

    @Parameters(
            index = "1",
            paramLabel = "STOCK",
            description =
                    "A table with product, quantity and expires (or remaining_life); for open orders, ordered_on (or arrives).")
    Path stock;

    @Option(
            names = "--sales",
            paramLabel = "FILE",
            description =
                    "The newest sales: all of them, or the days since training. Forecasts and prices follow them.")
    @Nullable
    Path sales;

    @Option(
            names = "--date",
            paramLabel = "DAY",
            description = "The day of the order, as in 2026-01-05. By default today.")
    @Nullable
    String date;

    @Option(
            names = "--missing",
            paramLabel = "WHAT",
            description = "What a product without a row means: error (the default), empty or skip.")
    String missing = "error";

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            description = "day_first or month_first, where no date in the table tells.")
    @Nullable
    String dateOrder;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The code page of a table that is not Unicode, such as windows-1250.")
    @Nullable
    String encoding;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Writes the orders to a file, with the stock table's separator.")
    @Nullable
    Path out;

    @Option(names = "--overwrite", description = "Replaces that file if it exists.")
    boolean overwrite;

    @Override
    public Integer call() {
        LocalDate today = date == null ? LocalDate.now(ZoneId.systemDefault()) : Dates.parse("--date", date);
        OrderRequest.Missing absence =
                Key.choice("--missing", "", OrderRequest.Missing.class).read(missing);
        RunFolder run = RunFolder.open(folder);
        if (out != null) {
            OutputFiles.check(
                    out,
                    overwrite,
                    file -> run.owns(file)
                            || Stream.concat(Stream.of(stock), Stream.ofNullable(sales))
                                    .anyMatch(input -> file.toAbsolutePath()
                                            .normalize()
                                            .equals(input.toAbsolutePath().normalize())));
        }
        Job job = run.job(reader(), List.of());
        Optional<String> codePage = Optional.ofNullable(encoding).map(TextFile.codePage("--encoding")::read);
        Table table = new Table(stock, codePage.map(Charset::forName));
        OrderRequest request = new OrderRequest(
                today,
                table,
                Optional.ofNullable(sales)
                        .map(file -> new Table(
                                file,
                                codePage.or(() -> job.forecast().flatMap(ForecastInput::codePage))
                                        .map(Charset::forName))),
                Optional.ofNullable(dateOrder).map(Key.choice("--date-order", "", Dates.Order.class)::read),
                absence);
        List<Order> orders = JobOperations.of(job).orders(run, request, this::note, this::warn);
        orders.forEach(
                order -> order.remarks().forEach(remark -> warn(order.series().id() + ": " + remark + ".")));
        write(OrderTable.of(orders, today), table.separator());
        return ExitCode.DONE;
    }

    private void write(List<List<String>> rows, char separator) {
        if (out == null) {
            out().print(Csv.forSpreadsheet(rows, ','));
        } else {
            SafeFiles.write(out, Csv.forSpreadsheet(rows, separator == ';' ? ';' : ','));
            out().println("Wrote " + out + ".");
        }
    }
}
