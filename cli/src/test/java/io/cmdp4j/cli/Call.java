package io.cmdp4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.cmdp4j.cli.internal.commands.Commands;
import io.cmdp4j.fixtures.TestFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** One call of the command line, in this JVM. */
record Call(int exit, String out, String err) {
    static final Path ROOT = TestFiles.ROOT;

    static Call of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exit = Commands.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        return new Call(exit, out.toString(), err.toString());
    }

    /** The command in a process of its own, with this JVM's options, which prints to a file. */
    static Process started(Path log, Object... arguments) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-DOPT_OUT_TRACKING=true", "-Dai.djl.offline=true"));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    /** Trains with a small budget. */
    static Call quickly(Path job, Path folder, Object... more) {
        return of(Stream.concat(
                        Stream.of(
                                "train",
                                job,
                                "--out",
                                folder,
                                "--set",
                                "training.iterations=40",
                                "--set",
                                "training.hidden_layers=[24, 24]",
                                "--set",
                                "evaluation.periods=100000"),
                        Arrays.stream(more))
                .toArray());
    }

    static Path example(String name) {
        return TestFiles.example(name);
    }

    static Path write(Path folder, String name, String text) throws IOException {
        return TestFiles.write(folder, name, text);
    }

    static JsonNode result(Path folder) throws IOException {
        return TestFiles.result(folder);
    }

    JsonNode json() throws IOException {
        return new ObjectMapper().readTree(out);
    }

    Call expecting(int code) {
        assertThat(exit).as(out + err).isEqualTo(code);
        return this;
    }

    static Path copy(Path from, Path to) throws IOException {
        return TestFiles.copy(from, to);
    }
}
