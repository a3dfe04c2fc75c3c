package io.cmdp4j.planning.internal.run;

import io.cmdp4j.trainers.internal.storage.CompleteRun;
import io.cmdp4j.trainers.internal.storage.FolderLock;
import io.cmdp4j.trainers.internal.storage.SafeFiles;
import java.util.List;

/**
 * The steps by which a finished run is replaced, in an order that keeps the rules of {@link CompleteRun}. A process may
 * be killed between any two.
 *
 * <p>The new run is trained in a folder within the old one. It counts as begun while that folder has a job, and readers
 * use it while that folder has a result.
 */
public final class Retraining {
    /** What the names of its entries begin with. */
    public static final String PLACE = CompleteRun.RETRAINING + "/";

    private final RunStore store;

    Retraining(RunStore store) {
        this.store = store;
    }

    /** Whether one was begun, and can be resumed. */
    boolean isBegun() {
        return store.has(RunFolder.RESULT) && store.has(PLACE + RunFolder.JOB);
    }

    /** Gives it the finished run's checkpoints to go on from. */
    void copyCheckpoints() {
        copy(RunFolder.CHECKPOINTS + "/", PLACE + RunFolder.CHECKPOINTS + "/");
    }

    /** Puts it in the old run's place, if it is complete. It stays whole until then, so this can be done again. */
    void installIfComplete() {
        if (store.has(PLACE + RunFolder.RESULT)) {
            store.delete(RunFolder.RESULT);
            RunFolder.OUTPUTS.forEach(store::delete);
            copy(PLACE, "");
            store.copy(PLACE + RunFolder.RESULT, RunFolder.RESULT);
            discard();
        }
    }

    /** Removes it. It ceases to be complete, and then to be begun, before anything else goes. */
    void discard() {
        List.of(PLACE + RunFolder.RESULT, PLACE + RunFolder.JOB, CompleteRun.RETRAINING)
                .forEach(store::delete);
    }

    private void copy(String from, String to) {
        store.files(from).stream()
                .filter(name -> !name.equals(RunFolder.RESULT)
                        && !name.endsWith(FolderLock.FILE)
                        && !name.endsWith(SafeFiles.PARTIAL))
                .forEach(name -> store.copy(from + name, to + name));
    }
}
