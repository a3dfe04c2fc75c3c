package io.cmdp4j.planning.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.sales.internal.TableSource;
import io.cmdp4j.sales.internal.table.Table;
import io.cmdp4j.sales.internal.table.TableFile;
import io.cmdp4j.sales.internal.table.TextFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * What a problem type reads from.
 *
 * @param problem the job's {@code problem} section
 * @param file the job file
 * @param sales the sales, if a program gave them in place of a file's name
 * @param groupings the product columns that constraints name under {@code per}
 * @param notes takes what the user should know about how the input was read
 * @param trainedOn the resolved section that a policy for this job was trained on; empty if there is none
 * @param holdout the share of the sales' days that is kept for a backtest
 * @param wanted the products that are needed; a type may leave out the others
 * @param timeLimit the most periods of an episode; 0 unless the job sums over episodes
 * @param discounted whether the job has a discount
 * @param measures the measures that the job optimises or limits
 * @param capacities its limits in every period, each as if it were over all products
 */
record ProblemSection(
        JobNode problem,
        Path file,
        Optional<TableSource> sales,
        Set<String> groupings,
        Consumer<String> notes,
        JsonNode trainedOn,
        Optional<Double> holdout,
        Predicate<String> wanted,
        int timeLimit,
        boolean discounted,
        List<String> measures,
        List<Constraint> capacities) {
    static final Key<String> ENCODING = TextFile.codePage("encoding");

    /** Wants every product. */
    static final Predicate<String> ALL = name -> true;

    /** Whether all products are wanted. Otherwise the job may list only some of those that share a limit. */
    boolean whole() {
        return wanted.equals(ALL);
    }

    /** The table that a key of the section names. */
    Table table(Key<String> key) {
        return open(key, problem.value(key)).first();
    }

    /** A file that a key of the section names. */
    TableFile open(Key<?> key, String name) {
        JobNode encoding = problem.get(ENCODING.name());
        return TableFile.of(
                path(key, name),
                encoding.isEmpty() ? Optional.empty() : Optional.of(Charset.forName(encoding.as(ENCODING))));
    }

    /** The same with another taker of notes. */
    ProblemSection telling(Consumer<String> other) {
        return new ProblemSection(
                problem,
                file,
                sales,
                groupings,
                other,
                trainedOn,
                holdout,
                wanted,
                timeLimit,
                discounted,
                measures,
                capacities);
    }

    /** The existing file or pipe of a name, which is relative to the job file. */
    private Path path(Key<?> key, String name) {
        String written = name.replace('\\', '/');
        try {
            Path path = written.equals("-") ? Path.of(written) : file.resolveSibling(written);
            if (TableFile.isPipe(path)) {
                return path;
            }
            if (Files.isRegularFile(path)) {
                return Files.exists(path.normalize()) ? path.normalize() : path;
            }
        } catch (InvalidPathException expected) {
            // No file has such a name, which is what the error below says.
        }
        throw problem.get(key.name())
                .error(key + " is " + Words.shortened(written)
                        + ", but there is no such file. Paths are relative to the job file.");
    }
}
