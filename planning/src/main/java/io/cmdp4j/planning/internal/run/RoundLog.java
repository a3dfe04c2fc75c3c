package io.cmdp4j.planning.internal.run;

import io.cmdp4j.core.Key;
import io.cmdp4j.core.internal.EpisodeEnvironment;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.results.RoundFigures;
import io.cmdp4j.sales.internal.table.Csv;
import io.cmdp4j.sales.internal.table.Table;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.TrainingListener;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** A file with a record for each round, written as training runs. A resumed training writes it again from the start. */
public final class RoundLog implements TrainingListener, AutoCloseable {
    private final Path file;
    private final Function<Iteration, byte[]> encoding;
    private final OutputStream out;

    private RoundLog(Path file, byte[] header, Function<Iteration, byte[]> encoding) {
        this.file = file;
        this.encoding = encoding;
        try {
            Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
            out = Files.newOutputStream(file);
            out.write(header);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** A row for each round. */
    static RoundLog csv(Path file, RoundFigures figures) {
        return new RoundLog(
                file,
                line("iteration", names(figures).stream()),
                round -> line(
                        String.valueOf(round.number()),
                        figures(round).stream().map(figure -> Words.rounded(figure, 8))));
    }

    /** The rounds of a file that {@link #csv} wrote under episodes; none if it is missing. */
    public static List<Iteration> episodicRounds(Path file, int limits) {
        List<double[]> rows = new ArrayList<>();
        if (Files.exists(file)) {
            Table.of(file, Optional.empty())
                    .forEach(row -> rows.add(Vectors.of(
                            3 + 2 * limits, column -> Key.number("a figure", "").read(row.text(column)))));
        }
        return rows.stream()
                .map(row -> new Iteration(
                        (int) row[0],
                        rows.size(),
                        row[1],
                        Vectors.boxed(Vectors.of(limits, limit -> row[2 + 2 * limit])),
                        Vectors.boxed(Vectors.of(limits, limit -> row[3 + 2 * limit])),
                        OptionalDouble.of(row[row.length - 1])))
                .toList();
    }

    /** An event for each round. */
    static RoundLog tensorBoard(Path file, RoundFigures figures) {
        List<String> tags = names(figures);
        return new RoundLog(
                file,
                TensorBoardEvents.header(),
                round -> TensorBoardEvents.scalars(round.number(), tags, figures(round)));
    }

    @Override
    public void iterationEnded(Iteration iteration) {
        try {
            out.write(encoding.apply(iteration));
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public void close() {
        try {
            out.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static List<String> names(RoundFigures figures) {
        Set<String> names = new LinkedHashSet<>(List.of(figures.objective()));
        Stream<String> ofLimits =
                figures.limits().stream().flatMap(limit -> Stream.of(limit.subject(), "price of " + limit));
        for (String name : Stream.concat(
                        ofLimits, Stream.of(EpisodeEnvironment.LENGTH).filter(length -> figures.episodes()))
                .toList()) {
            for (int copy = 1; !names.add(copy == 1 ? name : name + " (" + copy + ")"); ) {
                copy++;
            }
        }
        return List.copyOf(names);
    }

    private static List<Double> figures(Iteration round) {
        List<Double> figures = new ArrayList<>(List.of(round.objective()));
        for (int limit = 0; limit < round.values().size(); limit++) {
            figures.addAll(List.of(round.values().get(limit), round.prices().get(limit)));
        }
        round.episodeLength().ifPresent(figures::add);
        return figures;
    }

    private static byte[] line(String first, Stream<String> rest) {
        return Csv.line(Stream.concat(Stream.of(first), rest).toList()).getBytes(StandardCharsets.UTF_8);
    }

    private UncheckedIOException failure(IOException cause) {
        return new UncheckedIOException(
                "Cannot write " + file + " (" + cause.getMessage() + "). Make room, and go on with --resume.", cause);
    }
}
