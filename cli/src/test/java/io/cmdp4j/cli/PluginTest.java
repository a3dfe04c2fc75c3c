package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginTest {
    @TempDir
    Path folder;

    /** The tutorial's sources, in a package that the tests' own class path does not have. */
    private Path jar(UnaryOperator<String> edit) throws IOException {
        Path jar = folder.resolve("battery.jar");
        List<String> names = List.of("Battery", "BatteryType");
        List<String> sources = new ArrayList<>(List.of("-proc:none"));
        for (String name : names) {
            String source = Files.readString(Call.example("battery/src/main/java/battery/" + name + ".java"));
            sources.add(
                    Call.write(folder, name + ".java", edit.apply(source).replace("package battery", "package outside"))
                            .toString());
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, sources.toArray(String[]::new)))
                .isZero();
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            for (String name : names) {
                out.putNextEntry(new JarEntry("outside/" + name + ".class"));
                Files.copy(folder.resolve(name + ".class"), out);
            }
            out.putNextEntry(new JarEntry("META-INF/services/io.cmdp4j.core.ProblemType"));
            out.write("outside.BatteryType".getBytes(StandardCharsets.UTF_8));
        }
        return jar;
    }

    @Test
    void aPluginsTypeWorksLikeOurOwn() throws IOException {
        Path jar = jar(source -> source);
        Path job = Call.example("battery/battery.yaml");
        Path out = folder.resolve("run");
        assertThat(Call.of("check", job).expecting(2).err()).contains("unknown problem type \"battery\"", "--plugin");
        assertThat(Call.of("check", job, "--plugin", jar, "--set", "problem.capacty=2")
                        .expecting(2)
                        .err())
                .contains("Did you mean capacity?");
        assertThat(Call.of("check", job, "--plugin", jar, "--set", "problem.capacity=0")
                        .expecting(2)
                        .err())
                .contains("capacity is 0, but must be 1 or more");
        Call.of("check", job, "--plugin", jar).expecting(0);

        Call.quickly(job, out, "--plugin", jar, "--method", "linear", "--bound").expecting(0);

        assertThat(Call.result(out).at("/bound/gap/mean").asDouble()).isBetween(-0.01, 0.05);
        assertThat(Call.of("act", out, Call.write(folder, "states.csv", "charge,price\n3,1\n6,9\n"), "--plugin", jar)
                        .expecting(0)
                        .out())
                .contains("3,1,buy", "6,9,sell");
        assertThat(Call.of("evaluate", out).expecting(2).err()).contains("--plugin");
    }

    @Test
    void checkFindsAPluginsFault() throws IOException {
        Path jar = jar(source -> source.replace("5 * draws[0]", "5 * Math.random()"));

        assertThat(Call.of("check", Call.example("battery/battery.yaml"), "--plugin", jar)
                        .expecting(2)
                        .err())
                .contains("Battery gives different results for the same draws");
    }
}
