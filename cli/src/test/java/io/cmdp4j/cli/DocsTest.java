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
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

class DocsTest {
    /** Compiles a program, and returns what it prints. */
    private static String printedBy(Path folder, String name, String code, String... arguments) throws Exception {
        Path source = Call.write(folder, name + ".java", code);
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                .isZero();
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream original = System.out;
        System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()}, DocsTest.class.getClassLoader())) {
            loader.loadClass(name).getMethod("main", String[].class).invoke(null, (Object) arguments);
        } finally {
            System.setOut(original);
        }
        return printed.toString(StandardCharsets.UTF_8);
    }

    @Test
    void theReadmesJavaExampleCompilesAndMeetsItsLimit(@TempDir Path folder) throws Exception {
        Matcher example = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Call.ROOT.resolve("README.md")));
        assertThat(example.find()).isTrue();
        String shorter = example.group(1)
                .replace(
                        "new Trainer()",
                        "new Trainer(Settings.defaults().with(Training.ITERATIONS, 60).with(Evaluator.PERIODS, 300_000))");

        assertThat(printedBy(folder, "Milk", shorter)).contains("Limits met: true", "Saving on (s,S): 0.");
    }

    @Test
    void theShopExampleGoesFromSalesToOrders(@TempDir Path folder) throws Exception {
        String shorter = Files.readString(Call.example("shop/src/main/java/shop/Shop.java"))
                .replace("package shop;", "")
                .replace(
                        ".build()",
                        ".set(\"training\", Map.of(\"effort\", \"quick\", \"iterations\", 4)).set(\"evaluation.periods\", 20_000).build()");

        assertThat(printedBy(folder, "Shop", shorter, folder.resolve("run").toString()))
                .matches("(?s)Fill rate on the held-out days: 0\\.9.*bread: [3-7]\\d\\s+milk: \\d+\\s+");
    }

    @Test
    @EnabledIfSystemProperty(named = "cmdp4j.slow", matches = "true", disabledReason = "needs -Dcmdp4j.slow=true")
    void theHeaterOfTheGuideKeepsItsBudgetAndIsExported(@TempDir Path folder) throws Exception {
        String code = Files.readString(Call.example("heater/Heater.java"));
        Matcher shown = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Call.ROOT.resolve("docs/guides/researcher.md")));
        assertThat(shown.results())
                .isNotEmpty()
                .allSatisfy(snippet -> assertThat(code).containsIgnoringWhitespaces(snippet.group(1)));

        String printed = printedBy(
                folder,
                "Heater",
                code.replace(
                        "new Trainer()",
                        "new Trainer(Settings.defaults().with(Training.EFFORT, Training.Effort.QUICK))"),
                folder.resolve("heater.onnx").toString());

        assertThat(printed).containsPattern("Energy 6[0-4]\\.");
        assertThat(folder.resolve("heater.onnx")).isNotEmptyFile();
    }

    @Test
    void everyLinkLeadsToAFileAndAHeading() throws IOException {
        try (Stream<Path> docs = Files.walk(Call.ROOT.resolve("docs"))) {
            for (Path page : Stream.concat(
                            Stream.of(Call.ROOT.resolve("README.md")),
                            docs.filter(file -> file.toString().endsWith(".md")))
                    .toList()) {
                for (MatchResult link : Pattern.compile("]\\((?!http)([^)#]*)#?([^)]*)\\)")
                        .matcher(Files.readString(page))
                        .results()
                        .toList()) {
                    Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                    assertThat(target).as(page.toString()).exists();
                    if (!link.group(2).isEmpty()) {
                        assertThat(Files.readAllLines(target).stream()
                                        .filter(line -> line.startsWith("#"))
                                        .map(line -> line.toLowerCase(Locale.ROOT)
                                                .replaceAll("[^\\w -]", "")
                                                .strip()
                                                .replace(' ', '-')))
                                .as(page + " to " + target)
                                .contains(link.group(2));
                    }
                }
            }
        }
    }

    @Test
    void everyExampleJobIsValid() throws IOException {
        try (Stream<Path> files = Files.walk(Call.example(""))) {
            assertThat(files.filter(file -> file.toString().endsWith(".yaml")
                            && !file.endsWith("battery.yaml")
                            && !file.startsWith(Call.example("log"))
                            && !file.startsWith(Call.example("gymnasium"))))
                    .isNotEmpty()
                    .allSatisfy(job -> Call.of("check", job).expecting(0));
        }
    }

    @Test
    void theTutorialShowsTheCodeThatIsBuiltAndRun() throws IOException {
        String code = Files.readString(Call.example("battery/src/main/java/battery/Battery.java"))
                + Files.readString(Call.example("battery/src/test/java/battery/BatteryTest.java"));
        String tutorial = Files.readString(Call.ROOT.resolve("docs/own-environments.md"));

        assertThat(Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                        .matcher(tutorial)
                        .results())
                .hasSize(2)
                .allSatisfy(snippet -> assertThat(code).containsIgnoringWhitespaces(snippet.group(1)));
    }

    @Test
    void everyKeyIsDocumented() throws IOException {
        assertThat(Files.readString(Call.ROOT.resolve("docs/jobs.md"))).contains(quoted(Training.KEYS));
        assertThat(Files.readString(Call.ROOT.resolve("docs/inventory.md"))).contains(quoted(Product.KEYS));
    }

    private static List<String> quoted(List<Key<?>> keys) {
        return keys.stream().map(key -> "`" + key.name() + "`").toList();
    }
}
