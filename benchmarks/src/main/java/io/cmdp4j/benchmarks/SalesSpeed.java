package io.cmdp4j.benchmarks;

import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;

/** Reads a generated file of date, product and quantity rows over 2,000 products and 1,000 days. */
final class SalesSpeed {
    private SalesSpeed() {}

    static void run(List<String> millions) {
        Benchmarks.header("million rows", "seconds", "peak MB");
        for (String count : millions.isEmpty() ? List.of("5", "50") : millions) {
            try {
                Path folder = Files.createTempDirectory("sales");
                Path sales = write(folder.resolve("sales.csv"), 1_000_000L * Integer.parseInt(count));
                Path job = Files.writeString(
                        folder.resolve("job.yaml"),
                        "problem: {type: inventory, sales: sales.csv, defaults: {shelf_life: 3}}");
                long start = System.nanoTime();
                ResolvedJob.read(job, List.of());
                Benchmarks.row(count, Words.rounded(Benchmarks.secondsSince(start), 3), MemoryUse.peakMegabytes());
                for (Path path : List.of(sales, job, folder)) {
                    Files.delete(path);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private static Path write(Path file, long rows) throws IOException {
        RandomStream random = RandomStream.of(1, "benchmark", "", 0);
        List<String> days = LocalDate.of(2023, 1, 1)
                .datesUntil(LocalDate.of(2023, 1, 1).plusDays(1000))
                .map(LocalDate::toString)
                .toList();
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write("date,product,quantity\n");
            for (long row = 0; row < rows; row++) {
                out.write(days.get(random.nextInt(days.size())) + ",product " + random.nextInt(2000) + ","
                        + (1 + random.nextInt(3)) + "\n");
            }
        }
        return file;
    }
}
