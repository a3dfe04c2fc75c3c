package io.cmdp4j.sales.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.core.InvalidInputException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sales past the stated limits are refused by name, in a JVM that could not hold them. */
class SizeLimitsTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void readHugeFiles() throws Exception {
        Files.writeString(
                folder.resolve("many.csv"),
                "date,product,quantity\n"
                        + IntStream.range(0, 9000)
                                .mapToObj(row -> LocalDate.of(2000, 1, 1).plusDays(row) + ",p" + row + ",1\n")
                                .collect(Collectors.joining()));
        Files.writeString(folder.resolve("long.csv"), "date,tea\n1901-01-01,1\n2099-01-01,1\n");
        try (RandomAccessFile sparse =
                new RandomAccessFile(folder.resolve("huge.csv").toFile(), "rw")) {
            sparse.setLength(17L << 30);
        }
        Files.writeString(folder.resolve("line.csv"), "x".repeat(40 << 20));
        Files.writeString(folder.resolve("wide.csv"), "a,".repeat(40_000) + "\n" + "1,".repeat(40_000));
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("bomb.xlsx")))) {
            zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
            for (int megabytes = 0; megabytes < 200; megabytes++) {
                zip.write(new byte[1 << 20]);
            }
        }
        readAllInASmallHeap();
    }

    /** Reads each file, and writes its refusal beside it. */
    public static void main(String[] files) throws IOException {
        for (String file : files) {
            try {
                ReadSales.of(Path.of(file));
            } catch (InvalidInputException e) {
                Files.writeString(Path.of(file + ".refusal"), e.getMessage());
            }
        }
    }

    private static void readAllInASmallHeap() throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx160m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                SizeLimitsTest.class.getName()));
        try (Stream<Path> files = Files.list(folder)) {
            files.map(Path::toString).sorted().forEach(command::add);
        }
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(printed).isZero();
    }

    private static String refusal(String name) throws IOException {
        return Files.readString(folder.resolve(name + ".refusal"));
    }

    @Test
    void salesOfTooManyProductsAndDays() throws IOException {
        assertThat(refusal("many.csv")).contains("many.csv line", "Split the file");
        assertThat(refusal("long.csv")).contains("40,000 days at most");
    }

    @Test
    void aFileOrALineOrAWorkbookThatIsTooLarge() throws IOException {
        assertThat(refusal("huge.csv")).contains("16 GB at most");
        assertThat(refusal("line.csv")).contains("line.csv line 1", "over 16 million characters");
        assertThat(refusal("wide.csv")).contains("wide.csv line 1", "over 16,384 columns");
        assertThat(refusal("bomb.xlsx")).contains("unpacks to more than");
    }
}
