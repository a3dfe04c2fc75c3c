package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BadInputTest {
    @TempDir
    Path folder;

    @Test
    void aBadJobEndsWithCode2AndAMessageBeforeAnythingIsWritten() throws IOException {
        Path job = Files.writeString(folder.resolve("job.yaml"), "problem: {type: inventry}");

        assertThat(Call.of("train", job, "--out", folder.resolve("run"))
                        .expecting(2)
                        .err())
                .contains("job.yaml line 1", "Did you mean inventory?")
                .doesNotContain("\tat ");
        assertThat(folder.resolve("run")).doesNotExist();
    }
}
