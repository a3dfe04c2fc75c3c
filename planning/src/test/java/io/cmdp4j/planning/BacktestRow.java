package io.cmdp4j.planning;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A row of a run's {@code backtest.csv}. The series is its cells, as in {@code north,bun}. */
record BacktestRow(
        LocalDate date,
        String series,
        double forecast,
        double order,
        double demand,
        double lost,
        double waste,
        double cost) {
    static List<BacktestRow> of(Path run) throws IOException {
        return Files.readAllLines(run.resolve("backtest.csv")).stream()
                .skip(1)
                .map(line -> {
                    List<String> cells = List.of(line.split(",", -1));
                    int names = cells.size() - 6;
                    double[] figures = cells.stream()
                            .skip(names)
                            .mapToDouble(Double::parseDouble)
                            .toArray();
                    return new BacktestRow(
                            LocalDate.parse(cells.get(0)),
                            String.join(",", cells.subList(1, names)),
                            figures[0],
                            figures[1],
                            figures[2],
                            figures[3],
                            figures[4],
                            figures[5]);
                })
                .toList();
    }

    static double sum(List<BacktestRow> rows, ToDoubleFunction<BacktestRow> figure) {
        return rows.stream().mapToDouble(figure).sum();
    }

    static double fillRate(List<BacktestRow> rows) {
        return 1 - sum(rows, BacktestRow::lost) / sum(rows, BacktestRow::demand);
    }
}
