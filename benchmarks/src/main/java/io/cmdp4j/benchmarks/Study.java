package io.cmdp4j.benchmarks;

import io.cmdp4j.planning.internal.report.ChartPage;
import io.cmdp4j.sales.internal.table.Csv;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A table, printed as it grows, and charts. Closing it writes both under {@code target/benchmarks}. */
final class Study implements AutoCloseable {
    private final String name;
    private final String title;
    private final List<List<String>> table = new ArrayList<>();
    private final List<ChartPage.Chart> charts = new ArrayList<>();

    Study(String name, String title, String... columns) {
        this.name = name;
        this.title = title;
        table.add(List.of(columns));
        System.out.println("\n" + title + "\n");
        Benchmarks.header(columns);
    }

    void row(Object... cells) {
        table.add(Arrays.stream(cells).map(String::valueOf).toList());
        Benchmarks.row(cells);
    }

    void chart(ChartPage.Chart chart) {
        charts.add(chart);
    }

    /** The points of a line, for 0 up to a count. */
    static List<List<Double>> line(int count, IntToDoubleFunction across, IntToDoubleFunction up) {
        return IntStream.range(0, count)
                .mapToObj(point -> List.of(across.applyAsDouble(point), up.applyAsDouble(point)))
                .toList();
    }

    /** A figure in each round of a training. */
    static List<List<Double>> line(TrainingResult result, ToDoubleFunction<Iteration> figure) {
        return line(
                result.history().size(),
                round -> round + 1,
                round -> figure.applyAsDouble(result.history().get(round)));
    }

    @Override
    public void close() {
        Path folder = Path.of("target", "benchmarks");
        SafeFiles.write(folder.resolve(name + ".csv"), Csv.forSpreadsheet(table, ','));
        SafeFiles.write(
                folder.resolve(name + ".html"),
                new ChartPage(title, "± is a 95% interval, over the seeds where there are several.", charts, table)
                        .html());
        System.out.println("\nWrote " + folder.resolve(name) + ".csv and .html");
    }
}
