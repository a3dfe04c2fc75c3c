package io.cmdp4j.planning.internal.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.storage.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;

/** What made a result: enough to repeat it. */
public final class Provenance {
    /** The field for the periods that the loop played. Runs of format 2 and before lack it. */
    public static final String STEPS = "training_steps";

    private Provenance() {}

    /** The version of cmdp4j. */
    public static String version() {
        return Objects.requireNonNullElse(Provenance.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    /** The record of a training run. */
    public static ObjectNode of(String jobName, ResolvedJob job, List<Iteration> rounds, String engine, Duration took) {
        return Json.object()
                .put("cmdp4j", version())
                .put("job", jobName)
                .put("method", Words.lowerCase(job.settings().get(Training.METHOD)))
                .put("seed", job.settings().get(Training.SEED))
                .put("iterations", rounds.size())
                .put(STEPS, rounds.isEmpty() ? 0 : rounds.get(rounds.size() - 1).steps())
                .put("engine", engine)
                .put("java", System.getProperty("java.version"))
                .put("platform", System.getProperty("os.name") + " " + System.getProperty("os.arch"))
                .put("processors", Runtime.getRuntime().availableProcessors())
                .put("finished", Instant.now().toString())
                .put("seconds", took.toMillis() / 1000.0);
    }
}
