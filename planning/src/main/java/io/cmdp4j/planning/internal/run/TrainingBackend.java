package io.cmdp4j.planning.internal.run;

import io.cmdp4j.trainers.internal.workers.Cluster;
import java.nio.file.Path;

/** Where a training runs, and where its run folder ends up. */
public interface TrainingBackend extends AutoCloseable {

    /** The folder that this process writes. */
    Path folder();

    /** The run folder as the user knows it. */
    String address();

    /** Where the products' work is done. */
    Cluster cluster();

    /** Brings the run folder up to date with what this process has written. */
    void publish();

    @Override
    void close();

    /**
     * This process, and a folder of its own machine.
     *
     * @param folder the run folder
     */
    record Local(Path folder) implements TrainingBackend {
        @Override
        public String address() {
            return folder.toString();
        }

        @Override
        public Cluster cluster() {
            return Cluster.LOCAL;
        }

        @Override
        public void publish() {
            // The folder is the run folder.
        }

        @Override
        public void close() {
            // Nothing is held.
        }
    }
}
