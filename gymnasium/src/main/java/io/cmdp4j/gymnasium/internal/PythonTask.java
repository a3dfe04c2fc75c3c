package io.cmdp4j.gymnasium.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.internal.Copies;
import io.cmdp4j.core.internal.Resources;
import io.cmdp4j.trainers.internal.storage.Json;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/**
 * A Gymnasium environment, and how to run it.
 *
 * @param python the interpreter
 * @param env a registered id, or {@code module:factory}
 * @param arguments what it is made with
 * @param folders where its module may be, besides Python's own path
 * @param measures the measures that are to be taken from {@code info}
 * @param sparse those of them that are 0 in a step that lacks them
 * @param rules the functions that are baselines, each as {@code module:function}
 * @param timeLimit the most steps of an episode; 0 for the environment's own, and {@link #ENDLESS} for none
 * @param timeout the seconds that an answer may take
 */
public record PythonTask(
        Path python,
        String env,
        JsonNode arguments,
        List<Path> folders,
        List<String> measures,
        List<String> sparse,
        List<String> rules,
        int timeLimit,
        double timeout) {
    /** The time limit that lifts the one under which an environment is registered. */
    public static final int ENDLESS = -1;

    static final byte[] SCRIPT =
            Resources.text(PythonTask.class, "gymnasium_worker.py").getBytes(StandardCharsets.UTF_8);

    /** What the environment is like, as the script describes it. */
    public JsonNode describe() {
        try (PythonWorker worker = new PythonWorker(this, 0, 1)) {
            return Json.parse(new String(worker.receive(), StandardCharsets.UTF_8));
        }
    }

    /** Starts so many copies, which must be as they were described. */
    public Copies.Player start(int copies, JsonNode description) {
        return new PythonCopies(this, copies, description);
    }

    ObjectNode request(int first, int copies) {
        ObjectNode request = Json.object()
                .put("env", env)
                .put("first", first)
                .put("copies", copies)
                .put("time_limit", timeLimit)
                .set("arguments", arguments);
        request.set("folders", Json.tree(folders.stream().map(Path::toString).toList()));
        request.set("rules", Json.tree(rules));
        request.set("measures", Json.tree(measures));
        return request.set("sparse", Json.tree(sparse));
    }
}
