package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.replenishment.internal.policy.OrderingPolicy;
import io.cmdp4j.replenishment.internal.policy.OrderingPolicyFile;
import io.cmdp4j.replenishment.internal.policy.RuleKind;
import io.cmdp4j.replenishment.internal.policy.RuleSet;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.internal.storage.CheckpointFiles;
import io.cmdp4j.trainers.internal.storage.Json;
import io.cmdp4j.trainers.internal.storage.PolicyFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The tuned rules among a training's checkpoints: a policy file for each kind. */
final class RuleCheckpoints {
    private final Optional<Path> folder;
    private final List<String> ids;

    /** Those of these series. Without a folder nothing is kept. */
    RuleCheckpoints(Optional<Path> folder, List<String> ids) {
        this.folder = folder;
        this.ids = ids;
    }

    /** The rules of a kind, if they are there and whole. */
    Optional<List<RuleSet>> find(RuleKind kind) {
        try {
            return file(kind)
                    .filter(Files::exists)
                    .map(file -> OrderingPolicyFile.read(file, ids).ruleSets());
        } catch (InvalidInputException damaged) {
            return Optional.empty();
        }
    }

    /** The rules of a kind, which are tuned now unless they are there. */
    List<RuleSet> of(RuleKind kind, Supplier<List<RuleSet>> tuning, TrainingListener listener) {
        return find(kind).orElseGet(() -> {
            file(kind)
                    .filter(Files::exists)
                    .ifPresent(file ->
                            listener.warned(file + " is damaged. Its rules are tuned again, with the same result."));
            listener.phaseStarted("Tuning " + kind.id());
            List<RuleSet> ruleSets = tuning.get();
            write(kind, ruleSets, listener);
            return ruleSets;
        });
    }

    /** Whether the folder's network is one of format 2, which saw no sales. */
    boolean areEarlier() {
        return find(RuleKind.FORECAST_RULE).isPresent()
                && Json.read(
                                file(RuleKind.FORECAST_RULE).orElseThrow(),
                                PolicyFile.NEWEST_FORMAT,
                                document -> document.required("format").asInt())
                        < PolicyFile.NEWEST_FORMAT;
    }

    /** Brings such a folder to today's format. Its rules stay. Its weights are of no use with today's inputs. */
    void migrate(TrainingListener listener) {
        if (areEarlier()) {
            listener.warned(
                    "An earlier version began this training. Its tuned rules are kept, and its network is trained anew, on the real days.");
            new CheckpointFiles(folder.orElseThrow(), listener::warned).clear();
            write(RuleKind.FORECAST_RULE, find(RuleKind.FORECAST_RULE).orElseThrow(), listener);
        }
    }

    private void write(RuleKind kind, List<RuleSet> ruleSets, TrainingListener listener) {
        file(kind).ifPresent(file -> {
            long start = System.nanoTime();
            OrderingPolicyFile.write(
                    file,
                    OrderingPolicy.ofRules(ruleSets, List.of()),
                    ids.stream().map(id -> Json.object().put("product", id)).toList(),
                    Map.of());
            listener.checkpointed(Duration.ofNanos(System.nanoTime() - start));
        });
    }

    private Optional<Path> file(RuleKind kind) {
        return folder.map(path -> path.resolve(kind.id() + ".json"));
    }
}
