package io.cmdp4j.trainers.internal.training;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.SimulatorRule;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.internal.selection.MixtureWeights;
import io.cmdp4j.trainers.internal.selection.TunedBaseline;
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
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * How far a training has come, and its checkpoints. Random streams derive from the seed and the round, so the round's
 * number is their position. A phase outside the loop that is cut off is done again, with the same result.
 */
public final class Checkpointer {
    private static final long LEAST_NANOS_APART = TimeUnit.SECONDS.toNanos(4);
    /** Checkpoints are at least so many times their own duration apart, so that they cost 2% at most. */
    private static final int WORK_PER_WRITE = 50;

    /** A field that checkpoints of format 1 lack. */
    private static final String MAY_SHARE = "may_share_networks";

    /** The rounds after which the loop ended, which may be fewer than were planned. */
    private static final String ENDED = "ended";

    private final Optional<CheckpointFiles> files;
    private final TrainingListener listener;
    private final ObjectNode record;
    private Optional<Tensors> resumed;
    private Consumer<TensorStore> loopState = store -> {};
    private long dueNanos = System.nanoTime() + LEAST_NANOS_APART;

    /** Goes on from the folder's newest checkpoint, if there is one. Without a folder nothing is written. */
    public Checkpointer(Optional<Path> folder, Supplier<ObjectNode> identity, int planned, TrainingListener listener) {
        this.listener = listener;
        files = folder.map(path -> new CheckpointFiles(path, listener::warned));
        resumed = files.flatMap(CheckpointFiles::newest);
        ObjectNode now = folder.isPresent() ? identity.get() : Json.object();
        record = resumed.map(tensors -> (ObjectNode) Json.parse(tensors.text("record")))
                .orElseGet(() -> Json.object()
                        .put("planned", planned)
                        .put(MAY_SHARE, true)
                        .set("identity", now));
        ObjectNode begun = record.required("identity").deepCopy();
        if (now.has(JobFingerprint.OPEN_BUDGET)) {
            begun.put(JobFingerprint.OPEN_BUDGET, true)
                    .withObjectProperty("settings")
                    .remove(JobFingerprint.BUDGET_KEYS);
        }
        List<String> differences = new ArrayList<>(Json.differences(begun, now));
        int before = record.required("planned").asInt();
        if (planned < record.path(ENDED).asInt(before)) {
            differences.add("iterations was " + before + " and is " + planned);
        }
        if (!differences.isEmpty()) {
            throw changed(folder.orElseThrow(), differences);
        }
        if (planned != before) {
            record.put("planned", planned).remove(List.of("choice", ENDED));
        }
    }

    /** The error for a job that differs from the one that a folder was started with. */
    public static InvalidInputException changed(Path folder, List<String> differences) {
        return new InvalidInputException(folder + " was started with another job: " + Words.list(differences, "and")
                + ". Only more iterations can be resumed. Undo the change, or train in a new folder.");
    }

    /** A baseline's tuning, which is done now unless it was before. */
    TunedBaseline tuning(Baseline baseline, Supplier<TunedBaseline> work) {
        return once(record.withObjectProperty("baselines"), baseline.id(), TunedBaseline.class, () -> {
            if (!(baseline.families().get(0) instanceof SimulatorRule)) {
                listener.phaseStarted("Tuning " + baseline.id());
            }
            return work.get();
        });
    }

    /** False for a training that began when every product had networks of its own, and must go on so. */
    boolean mayShareNetworks() {
        return record.has(MAY_SHARE);
    }

    TrainingListener listener() {
        return listener;
    }

    /** Notes where the loop ended, so that any longer plan can be resumed. */
    void endedAfter(int rounds) {
        record.put(ENDED, rounds);
    }

    /** Brings a resumed checkpoint of an earlier layout to today's. */
    void migrate(Consumer<Tensors> migration) {
        resumed.ifPresent(migration);
    }

    /** The final mixture, which is chosen now unless it was before. */
    public MixtureWeights choice(Supplier<MixtureWeights> work) {
        return once(record, "choice", MixtureWeights.class, work);
    }

    /** Takes a loop's state into the checkpoints. Restores it from the resumed one, and returns whether it did. */
    boolean include(Consumer<TensorStore> save, Consumer<TensorStore> restore) {
        loopState = save;
        Optional<Tensors> stored = resumed.filter(tensors -> !tensors.isEmpty());
        stored.ifPresent(tensors -> restore.accept(new TensorStore(tensors, "", true)));
        resumed = Optional.empty();
        return stored.isPresent();
    }

    /** Writes a checkpoint if it is time for one, the loop ends, or training is to stop. */
    void writeIfDue(boolean loopEnds) {
        if (listener.shouldStop() || loopEnds || System.nanoTime() - dueNanos >= 0) {
            checkpoint();
        }
    }

    /** Ends a phase outside the loop halfway, if training is to stop. */
    void stopIfAsked() {
        if (listener.shouldStop()) {
            checkpoint();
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
            loopState.accept(new TensorStore(tensors, "", false));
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
