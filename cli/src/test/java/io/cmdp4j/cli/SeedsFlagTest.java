package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code train --seeds}. */
class SeedsFlagTest {
    @TempDir
    Path folder;

    private Call train(String out, Object... more) {
        return Call.of(Stream.concat(
                        Stream.of(
                                "train",
                                Call.example("paper/emergency.yaml"),
                                "--out",
                                folder.resolve(out),
                                "--method",
                                "neural",
                                "--set",
                                "training={iterations: 4, paths: 16}",
                                "--set",
                                "evaluation.periods=4000"),
                        Arrays.stream(more))
                .toArray());
    }

    @Test
    void eachSeedIsARunOfItsOwnAndOneTableHasThemAll() throws IOException {
        Call all = train("all", "--seeds", "2..3,7");
        train("one", "--seed", 3);
        List<String> rows = Files.readAllLines(folder.resolve("all/seeds.csv"));
        JsonNode alone = Call.result(folder.resolve("one"));

        assertThat(all.out()).containsPattern("\nmean +[\\d.]+ ± ");
        assertThat(Call.result(folder.resolve("all/seed-3")).get("measures")).isEqualTo(alone.get("measures"));
        assertThat(rows).hasSize(4);
        assertThat(rows.get(2)).startsWith("3,").endsWith("," + alone.at("/provenance/training_steps"));
        assertThat(folder.resolve("all/seeds.html")).content().contains("\"across\":\"steps\"", "seed 7");

        assertThat(train("all", "--seeds", "2..3,7", "--resume").err()).doesNotContain("Round");
        assertThat(Files.readAllLines(folder.resolve("all/seeds.csv"))).isEqualTo(rows);
    }

    @ParameterizedTest
    @ValueSource(strings = {"3", "5..1", "1-5", "1..99999", "1,,2"})
    void aListThatIsNoneIsRefused(String list) {
        assertThat(train("all", "--seeds", list).expecting(2).err()).contains("--seeds is " + list, "1..5");
    }
}
