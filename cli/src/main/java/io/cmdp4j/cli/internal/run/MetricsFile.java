package io.cmdp4j.cli.internal.run;

import io.cmdp4j.cli.internal.table.Csv;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.TrainingListener;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** {@code metrics.csv}: a row for each round, written as training runs. */
public final class MetricsFile implements TrainingListener, AutoCloseable {
    private final Path file;
    private final BufferedWriter writer;

    MetricsFile(Path file, Problem problem) {
        this.file = file;
        try {
            writer = Files.newBufferedWriter(file);
        } catch (IOException e) {
            throw failure(e);
        }
        List<String> header = new ArrayList<>(List.of("iteration", problem.objective()));
        problem.constraints().forEach(limit -> header.addAll(List.of(limit.subject(), "price of " + limit)));
        write(header);
    }

    @Override
    public void iterationEnded(Iteration iteration) {
        List<String> row =
                new ArrayList<>(List.of(String.valueOf(iteration.number()), Words.rounded(iteration.objective(), 8)));
        for (int limit = 0; limit < iteration.values().size(); limit++) {
            row.add(Words.rounded(iteration.values().get(limit), 8));
            row.add(Words.rounded(iteration.prices().get(limit), 8));
        }
        write(row);
    }

    @Override
    public void close() {
        try {
            writer.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private void write(List<String> cells) {
        try {
            writer.write(Csv.line(cells));
            writer.flush();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private UncheckedIOException failure(IOException cause) {
        return new UncheckedIOException("Cannot write " + file + " (" + cause.getMessage() + ").", cause);
    }
}
