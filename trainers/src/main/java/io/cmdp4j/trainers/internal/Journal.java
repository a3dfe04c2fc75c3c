package io.cmdp4j.trainers.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.internal.mixing.Choice;
import io.cmdp4j.trainers.internal.mixing.Tuning;
import io.cmdp4j.trainers.internal.storage.CheckpointFiles;
import io.cmdp4j.trainers.internal.storage.Json;
import io.cmdp4j.trainers.internal.storage.TensorStore;
import io.cmdp4j.trainers.internal.storage.Tensors;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * How far a training has come, and its checkpoints. Random streams derive from the seed and the round, so the round's
 * number is their position. A phase outside the loop that is cut off is done again, with the same result.
 */
public final class Journal {
    private static final long LEAST_NANOS_APART = TimeUnit.SECONDS.toNanos(4);
    /** Checkpoints are at least so many times their own duration apart, so that they cost 2% at most. */
    private static final int WORK_PER_WRITE = 50;

    private final Optional<CheckpointFiles> files;
    private final TrainingListener listener;
    private final ObjectNode record;
    private Optional<Tensors> resumed;
    private Optional<PrimalDual> loop = Optional.empty();
    private long dueNanos = System.nanoTime() + LEAST_NANOS_APART;

    /** Goes on from the folder's newest checkpoint, if there is one. Without a folder nothing is written. */
    public Journal(Optional<Path> folder, Supplier<ObjectNode> identity, int planned, TrainingListener listener) {
        this.listener = listener;
        files = folder.map(path -> new CheckpointFiles(path, listener::warned));
        resumed = files.flatMap(CheckpointFiles::newest);
        ObjectNode now = folder.isPresent() ? identity.get() : Json.object();
        record = resumed.map(tensors -> (ObjectNode) Json.parse(tensors.text("record")))
                .orElseGet(() -> Json.object().put("planned", planned).set("identity", now));
        List<String> differences = new ArrayList<>(Json.differences(record.required("identity"), now));
        int before = record.required("planned").asInt();
        if (planned < before) {
            differences.add("iterations was " + before + " and is " + planned);
        }
        if (!differences.isEmpty()) {
            throw changed(folder.orElseThrow(), differences);
        }
        if (planned > before) {
            record.put("planned", planned).remove("choice");
        }
    }

    /** The error for a job that differs from the one that a folder was started with. */
    public static InvalidInputException changed(Path folder, List<String> differences) {
        return new InvalidInputException(folder + " was started with another job: " + Words.list(differences, "and")
                + ". Only more iterations can be resumed. Undo the change, or train in a new folder.");
    }

    /** A baseline's tuning, which is done now unless it was before. */
    Tuning tuning(Baseline baseline, Supplier<Tuning> work) {
        return once(record.withObjectProperty("baselines"), baseline.id(), Tuning.class, () -> {
            listener.phaseStarted("Tuning " + baseline.id());
            return work.get();
        });
    }

    TrainingListener listener() {
        return listener;
    }

    /** The final mixture, which is chosen now unless it was before. */
    public Choice choice(Supplier<Choice> work) {
        return once(record, "choice", Choice.class, work);
    }

    /** Takes a new loop into the checkpoints, and brings it to where the resumed one was. */
    void follow(PrimalDual started) {
        loop = Optional.of(started);
        resumed.filter(tensors -> !tensors.isEmpty()).ifPresent(tensors -> {
            started.restore(new TensorStore(tensors, "", true));
            listener.resumed(started.history().rounds());
        });
        resumed = Optional.empty();
    }

    /** Runs the loop to so many rounds in all, with checkpoints on the way and at the end. */
    public void runTo(int rounds) {
        PrimalDual running = loop.orElseThrow();
        while (running.history().size() < rounds) {
            int done = running.history().size();
            running.advance(rounds);
            running.history().rounds().subList(done, running.history().size()).forEach(listener::iterationEnded);
            if (listener.shouldStop() || running.history().size() == rounds || System.nanoTime() - dueNanos >= 0) {
                checkpoint();
            }
        }
    }

    private <T> T once(ObjectNode parent, String name, Class<T> type, Supplier<T> work) {
        if (!parent.has(name)) {
            parent.set(name, Json.tree(work.get()));
            checkpoint();
        }
        return Json.value(parent.required(name), type);
    }

    private void checkpoint() {
        // Asked before writing, so that whatever stops the training has its checkpoint.
        boolean stops = listener.shouldStop();
        files.ifPresent(folder -> {
            long start = System.nanoTime();
            Tensors tensors = new Tensors();
            tensors.putText("record", record.toString());
            loop.ifPresent(running -> running.save(new TensorStore(tensors, "", false)));
            folder.write(tensors);
            long took = System.nanoTime() - start;
            dueNanos = start + took + Math.max(LEAST_NANOS_APART, WORK_PER_WRITE * took);
            listener.checkpointed(Duration.ofNanos(took));
        });
        if (stops) {
            throw new CancellationException("Training was stopped.");
        }
    }
}
