package io.cmdp4j.console.internal;

import io.cmdp4j.trainers.Iteration;
import io.cmdp4j.trainers.TrainingListener;
import java.io.PrintWriter;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and SIGTERM into a checkpoint and a prompt exit. */
final class Interruption implements TrainingListener, AutoCloseable {
    /** A round that takes longer than this is given up: the checkpoint before it is then no older than that round. */
    private static final int PATIENCE_SECONDS = 4;

    private final Thread hook;
    private final CountDownLatch stopped = new CountDownLatch(1);
    private volatile boolean asked;
    private volatile boolean looping;

    Interruption(PrintWriter err, String advice) {
        hook = new Thread(() -> {
            asked = true;
            try {
                // Every other phase begins with a checkpoint, and has nothing to add to it until it ends.
                boolean saved = looping && stopped.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
                err.println("\nStopped" + (saved ? " at a checkpoint" : "") + ". " + advice);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
        Runtime.getRuntime().addShutdownHook(hook);
    }

    @Override
    public void phaseStarted(String description) {
        looping = false;
    }

    @Override
    public void iterationEnded(Iteration iteration) {
        looping = true;
    }

    @Override
    public boolean shouldStop() {
        return asked;
    }

    @Override
    public void close() {
        stopped.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException expected) {
            // The JVM is shutting down, and the hook is running.
        }
    }
}
