package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.core.Key;
import io.cmdp4j.envs.inventory.Product;
import io.cmdp4j.trainers.Training;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DocsTest {
    @Test
    void theReadmesJavaExampleCompilesAndMeetsItsLimit(@TempDir Path folder) throws Exception {
        Matcher example = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Run.ROOT.resolve("README.md")));
        assertThat(example.find()).isTrue();
        Path source = Run.write(folder, "Milk.java", example.group(1));
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                .isZero();

        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream original = System.out;
        System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            loader.loadClass("Milk").getMethod("main", String[].class).invoke(null, (Object) new String[0]);
        } finally {
            System.setOut(original);
        }
        assertThat(printed.toString(StandardCharsets.UTF_8)).contains("Limits met: true", "Saving on (s,S): 0.");
    }

    @Test
    void everyExampleJobIsValid() throws IOException {
        try (Stream<Path> files = Files.walk(Run.example(""))) {
            assertThat(files.filter(file -> file.toString().endsWith(".yaml") && !file.endsWith("battery.yaml")))
                    .isNotEmpty()
                    .allSatisfy(job -> Run.of("check", job).expecting(0));
        }
    }

    @Test
    void theTutorialShowsTheCodeThatIsBuiltAndRun() throws IOException {
        String code = Files.readString(Run.example("battery/src/main/java/battery/Battery.java"))
                + Files.readString(Run.example("battery/src/test/java/battery/BatteryTest.java"));
        String tutorial = Files.readString(Run.ROOT.resolve("docs/own-environments.md"));

        assertThat(Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                        .matcher(tutorial)
                        .results())
                .hasSize(2)
                .allSatisfy(snippet -> assertThat(code).containsIgnoringWhitespaces(snippet.group(1)));
    }

    @Test
    void everyKeyIsDocumented() throws IOException {
        assertThat(Files.readString(Run.ROOT.resolve("docs/jobs.md"))).contains(quoted(Training.KEYS));
        assertThat(Files.readString(Run.ROOT.resolve("docs/inventory.md"))).contains(quoted(Product.KEYS));
    }

    private static List<String> quoted(List<Key<?>> keys) {
        return keys.stream().map(key -> "`" + key.name() + "`").toList();
    }
}
