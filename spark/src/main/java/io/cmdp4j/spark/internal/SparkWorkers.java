package io.cmdp4j.spark.internal;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.trainers.TrainedPolicy;
import io.cmdp4j.trainers.internal.storage.PolicyParts;
import io.cmdp4j.trainers.internal.storage.TensorStore;
import io.cmdp4j.trainers.internal.storage.Tensors;
import io.cmdp4j.trainers.internal.workers.PolicySelection;
import io.cmdp4j.trainers.internal.workers.Shard;
import io.cmdp4j.trainers.internal.workers.Workers;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.broadcast.Broadcast;

/** Shards on executors. Their networks go straight to the shared store, and never through the driver's heap at once. */
final class SparkWorkers extends Workers {
    private static final String SHARDS = RunFolder.CHECKPOINTS + "/shards/";
    /** The driver keeps two checkpoints, and may be stopped before it has written a third. */
    private static final int GENERATIONS = 3;

    private static final String GENERATION = "shards";

    private final CachedShards<Shard> shards;
    private final Broadcast<SharedFolder> shared;
    private final LocalRunCopy localCopy;
    /** What the names of the run's entries begin with. */
    private final String place;

    private int generation;
    private long savedVersion = -1;

    SparkWorkers(CachedShards<Shard> shards, Broadcast<SharedFolder> shared, LocalRunCopy localCopy, String place) {
        super(shards);
        this.shards = shards;
        this.shared = shared;
        this.localCopy = localCopy;
        this.place = place;
    }

    @Override
    public void save(CheckpointStore store) {
        if (savedVersion != shards.version()) {
            generation++;
            shared.value().delete(place + SHARDS + generation);
            run(Effect.NONE, saving(shared, place + SHARDS + generation));
            shards.shortenPast(restoring(shared, place + SHARDS + generation));
            shared.value().delete(place + SHARDS + (generation - GENERATIONS));
            savedVersion = shards.version();
        }
        store.keep(GENERATION, generation);
    }

    @Override
    public void restore(CheckpointStore store) {
        generation = (int) store.keep(GENERATION, generation);
        run(Effect.CHANGES, restoring(shared, place + SHARDS + generation));
        savedVersion = shards.version();
    }

    @Override
    public TrainedPolicy policy(Problem problem, PolicySelection selection) {
        shared.value().delete(place + RunFolder.POLICY_PARTS);
        List<PolicyParts.Part> parts = run(Effect.NONE, writing(shared, place, selection));
        Path index = localCopy.fetch(place + RunFolder.POLICY_PARTS).resolveSibling(RunFolder.POLICY);
        PolicyParts.writeIndex(index, parts);
        return TrainedPolicy.load(index, problem);
    }

    /** Each shard writes one file, named by its run of products. */
    private static Work<Shard, Void> saving(Broadcast<SharedFolder> shared, String folder) {
        return shard -> {
            try (TemporaryFolder temporary = new TemporaryFolder()) {
                Tensors tensors = new Tensors();
                shard.persist(new TensorStore(tensors, "", false));
                String name = shard.first() + "-" + shard.end() + ".safetensors";
                tensors.write(temporary.resolve(name));
                shared.value().put(temporary.resolve(name), folder + "/" + name);
            }
            return List.of();
        };
    }

    /** Each shard reads the files that hold its products, so there may now be another number of partitions. */
    private static Work<Shard, Void> restoring(Broadcast<SharedFolder> shared, String folder) {
        return shard -> {
            Tensors tensors = new Tensors();
            try (TemporaryFolder temporary = new TemporaryFolder()) {
                for (String name : shared.value().list(folder)) {
                    String[] range = name.split("[-.]", -1);
                    if (name.endsWith(".safetensors")
                            && Integer.parseInt(range[0]) < shard.end()
                            && Integer.parseInt(range[1]) > shard.first()) {
                        try {
                            tensors.putAll(
                                    Tensors.read(shared.value().get(folder + "/" + name, temporary.resolve(name))));
                        } catch (InvalidInputException e) {
                            throw new InvalidInputException(
                                    shared.value() + "/" + folder + "/" + name
                                            + " is damaged. Restore it from a copy, or train again with --overwrite.",
                                    e);
                        }
                    }
                }
            }
            shard.persist(new TensorStore(tensors, "", true));
            return List.of();
        };
    }

    private static Work<Shard, PolicyParts.Part> writing(
            Broadcast<SharedFolder> shared, String place, PolicySelection selection) {
        return shard -> {
            try (TemporaryFolder temporary = new TemporaryFolder()) {
                List<PolicyParts.Part> parts = PolicyParts.writeParts(
                        temporary.resolve(RunFolder.POLICY),
                        shard.first(),
                        TrainedPolicy.of(shard.part(), shard.map(product -> selection.of(shard, product)))
                                .products());
                temporary.files().forEach(name -> shared.value().put(temporary.resolve(name), place + name));
                return parts;
            }
        };
    }
}
