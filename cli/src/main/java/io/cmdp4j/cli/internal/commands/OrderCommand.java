package io.cmdp4j.cli.internal.commands;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.envs.inventory.Inventory;
import io.cmdp4j.planning.internal.job.Job;
import io.cmdp4j.planning.internal.orders.Order;
import io.cmdp4j.planning.internal.orders.Shelf;
import io.cmdp4j.planning.internal.orders.StockTable;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.planning.internal.sales.Dates;
import io.cmdp4j.planning.internal.table.Csv;
import io.cmdp4j.planning.internal.table.Table;
import io.cmdp4j.planning.internal.table.TextFile;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "order",
        description = "Prints the day's orders as CSV, from the day's stock and open orders.",
        footer = "%nExample:%n  cmdp order runs/cafe examples/cafe/stock.csv --date 2026-01-05")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class OrderCommand extends Subcommand {
    enum Missing {
        ERROR,
        EMPTY,
        SKIP
    }

    @Parameters(index = "0", paramLabel = "DIR", description = "A run folder.")
    Path folder;

    @Parameters(
            index = "1",
            paramLabel = "STOCK",
            description =
                    "A table with product, quantity and expires (or remaining_life); for open orders, ordered_on (or arrives).")
    Path stock;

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
        Missing absence = Key.choice("--missing", "", Missing.class).read(missing);
        RunFolder run = RunFolder.open(folder);
        if (out != null) {
            OutputFiles.check(
                    out,
                    overwrite,
                    file -> run.owns(file)
                            || file.toAbsolutePath()
                                    .normalize()
                                    .equals(stock.toAbsolutePath().normalize()));
        }
        Table table = new Table(
                stock,
                Optional.ofNullable(encoding)
                        .map(TextFile.codePage("--encoding")::read)
                        .map(Charset::forName));
        StockTable rows = new StockTable(
                table,
                today,
                Optional.ofNullable(dateOrder).map(Key.choice("--date-order", "", Dates.Order.class)::read),
                note -> err().println("Note: " + note));
        Job job = (absence == Missing.SKIP ? reader().only(rows::lists) : reader()).read(run.jobFile());
        if (!job.problem().environments().stream().allMatch(Inventory.class::isInstance)) {
            throw new InvalidInputException(folder + " is not a run of the type inventory. Use act for its actions.");
        }
        List<Shelf> shelves = rows.shelves(job.problem());
        List<String> absent = shelves.stream()
                .filter(shelf -> !shelf.isListed())
                .map(Shelf::name)
                .toList();
        if (!absent.isEmpty() && absence == Missing.ERROR) {
            throw new InvalidInputException(stock + " has no quantity for " + Words.list(absent, "and")
                    + ". Give one, and 0 if there is none; or add --missing empty or --missing skip.");
        }
        job.backtest()
                .ifPresent(days -> err().println("Note: this policy has not seen the sales from " + days.firstDay()
                        + " on. For real orders, train without evaluation.holdout."));
        write(orders(run, job, shelves, today), today, table.separator());
        return ExitCode.DONE;
    }

    private static List<Order> orders(RunFolder run, Job job, List<Shelf> shelves, LocalDate today) {
        List<Mixture> policies = run.policy(job.problem()).mixtures();
        List<Mixture> rules = run.baselines(job.problem()).values().stream()
                .reduce((simpler, richer) -> richer)
                .orElseThrow()
                .mixtures();
        return Parallel.map(
                shelves.size(),
                product -> Order.of(
                        shelves.get(product),
                        policies.get(product),
                        rules.get(product).likeliest(),
                        today,
                        job.settings().get(Training.SEED)));
    }

    private void write(List<Order> orders, LocalDate today, char separator) {
        List<List<String>> rows =
                new ArrayList<>(List.of(List.of("date", "product", "order", "packs", "on_hand", "on_order", "note")));
        for (Order order : orders) {
            order.remarks().forEach(remark -> err().println("Warning: " + order.product() + ": " + remark + "."));
            rows.add(List.of(
                    today.toString(),
                    order.product(),
                    String.valueOf(order.units()),
                    String.valueOf(order.packs()),
                    String.valueOf(Math.round(order.onHand())),
                    String.valueOf(Math.round(order.onOrder())),
                    String.join("; ", order.remarks())));
        }
        if (out == null) {
            out().print(Csv.forSpreadsheet(rows, ','));
        } else {
            SafeFiles.write(out, Csv.forSpreadsheet(rows, separator == ';' ? ';' : ','));
            out().println("Wrote " + out + ".");
        }
    }
}
