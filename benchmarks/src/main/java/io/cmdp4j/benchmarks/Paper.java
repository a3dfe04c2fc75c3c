package io.cmdp4j.benchmarks;

import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.TrainingResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Every experiment of the paper. The figures that are called the paper's are as printed there. */
final class Paper {
    private Paper() {}

    static void run(List<String> arguments) {
        boolean quick = arguments.contains("quick");
        Map<String, Runnable> sections = new TreeMap<>(Map.of(
                "6.1",
                ExactExperiments::emergency,
                "6.2",
                () -> WardExperiments.run(quick),
                "7.2",
                ExactExperiments::newsvendor,
                "7.3",
                () -> PerishableExperiments.run(quick)));
        boolean all = sections.keySet().stream().noneMatch(arguments::contains);
        sections.forEach((section, experiment) -> {
            if (all || arguments.contains(section)) {
                experiment.run();
            }
        });
    }

    static Path job(String name) {
        return Path.of("examples", "paper", name + ".yaml");
    }

    static TrainingResult train(String name, String... changes) {
        ResolvedJob job = ResolvedJob.read(job(name), List.of(changes));
        return new Trainer(job.settings()).train(job.problem());
    }
}
