package io.cmdp4j.benchmarks;

import io.cmdp4j.core.internal.Words;
import java.util.List;
import java.util.Objects;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The engines side by side on all cores, and the JVM's share of the processor's peak. The measurements are JMH's. */
final class StepSpeed {
    private static final String AVX2 = "-XX:UseAVX=2";

    private StepSpeed() {}

    static void run(List<String> widths) {
        if (widths.equals(List.of("replay"))) {
            replay();
            return;
        }
        double peak = peak(options("Peak"));
        Benchmarks.header(
                "width",
                "batch",
                "jvm, million samples a second",
                "pytorch",
                "ratio",
                "share of " + Math.round(peak / 1e9) + " billion multiply-adds a second");
        if (widths.isEmpty()) {
            compare(32, 64, peak);
            compare(32, 256, peak);
            double pytorch = compare(32, 128, peak);
            if (System.getProperty("os.arch").equals("amd64")) {
                double narrow = score(pass("jvm", 32, 128).jvmArgsAppend(AVX2));
                Benchmarks.row(
                        "32, " + AVX2, 128, Words.rounded(narrow / 1e6, 3), "", Words.rounded(narrow / pytorch, 2), "");
            }
        }
        widths.forEach(width -> compare(Integer.parseInt(width), 64, peak));
    }

    private static double peak(ChainedOptionsBuilder options) {
        return Objects.requireNonNull(measure(options).getSecondaryResults().get("multiplyAdds"))
                .getScore();
    }

    /** Each instruction set against its own peak. */
    private static void replay() {
        Benchmarks.header("vectors", "million samples a second", "billion multiply-adds a second", "peak", "share");
        for (String flag : System.getProperty("os.arch").equals("amd64") ? List.of("", AVX2) : List.of("")) {
            String[] flags = flag.isEmpty() ? new String[0] : new String[] {flag};
            double peak = peak(options("Peak").jvmArgsAppend(flags));
            double samples = score(options("Replay").jvmArgsAppend(flags));
            double multiplyAdds = samples * (2.0 * 24 + 3.0 * (256 + 2)) * 256;
            Benchmarks.row(
                    flag.isEmpty() ? "the widest" : flag,
                    Words.rounded(samples / 1e6, 3),
                    Math.round(multiplyAdds / 1e9),
                    Math.round(peak / 1e9),
                    Math.round(100 * multiplyAdds / peak) + "%");
        }
    }

    private static double compare(int width, int batch, double peak) {
        double jvm = score(pass("jvm", width, batch));
        double pytorch = score(pass("pytorch", width, batch));
        // Forward and the gradient use each weight once, and so does the backward pass but for the first layer.
        double multiplyAdds = 2.0 * 9 * width + 3.0 * (3 * width + 10) * width;
        Benchmarks.row(
                width,
                batch,
                Words.rounded(jvm / 1e6, 3),
                Words.rounded(pytorch / 1e6, 3),
                Words.rounded(jvm / pytorch, 2),
                Math.round(100 * jvm * multiplyAdds / peak) + "%");
        return pytorch;
    }

    private static ChainedOptionsBuilder pass(String engine, int width, int batch) {
        return options("Pass")
                .param("engine", engine)
                .param("width", String.valueOf(width))
                .param("batch", String.valueOf(batch));
    }

    private static ChainedOptionsBuilder options(String benchmark) {
        return new OptionsBuilder()
                .include("\\." + benchmark + "\\.")
                .forks(1)
                .warmupIterations(2)
                .warmupTime(TimeValue.seconds(3))
                .measurementIterations(3)
                .measurementTime(TimeValue.seconds(1))
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true);
    }

    private static double score(ChainedOptionsBuilder options) {
        return measure(options).getPrimaryResult().getScore();
    }

    private static RunResult measure(ChainedOptionsBuilder options) {
        try {
            return new Runner(options.build()).runSingle();
        } catch (RunnerException e) {
            throw new IllegalStateException("JMH failed.", e);
        }
    }
}
