package io.cmdp4j.planning.internal.run;

import io.cmdp4j.trainers.internal.workers.Cluster;
import java.nio.file.Path;

/** Where a training runs, and where its run folder ends up. */
public interface TrainingBackend extends AutoCloseable {

    /** The run folder. */
    RunStore store();

    /** The run folder as the user knows it. */
    String address();

    /** Where the products' work is done, for a run whose entries' names in the store begin with a prefix. */
    Cluster cluster(String place);

    @Override
    void close();

    /**
     * This process, and a folder of its own machine.
     *
     * @param folder the run folder
     */
    record Local(Path folder) implements TrainingBackend {
        @Override
        public RunStore store() {
            return new RunStore.Local(folder);
        }

        @Override
        public String address() {
            return folder.toString();
        }

        @Override
        public Cluster cluster(String place) {
            return Cluster.LOCAL;
        }

        @Override
        public void close() {
            // Nothing is held.
        }
    }
}
