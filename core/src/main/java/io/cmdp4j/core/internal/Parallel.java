package io.cmdp4j.core.internal;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Independent pieces of work on all threads, with results and errors that do not depend on their order. */
public final class Parallel {
    private Parallel() {}

    /** The results for 0 up to {@code count}, in that order. If pieces fail, the first one's error is thrown. */
    public static <T> List<T> map(int count, IntFunction<T> piece) {
        AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
        forEach(count, index -> results.set(index, piece.apply(index)));
        return IntStream.range(0, count).mapToObj(results::get).toList();
    }

    /** Runs the pieces from 0 up to {@code count}. If pieces fail, the first one's error is thrown. */
    public static void forEach(int count, IntConsumer piece) {
        forEach(count, count, piece);
    }

    /** Like {@link #forEach(int, IntConsumer)}, with no more than so many pieces at once. */
    public static void forEach(int count, int atOnce, IntConsumer piece) {
        AtomicInteger next = new AtomicInteger();
        Map<Integer, RuntimeException> failures = new ConcurrentHashMap<>();
        // Each thread takes the next piece when it is free, as pieces differ widely in length.
        IntStream.range(0, Math.min(Math.min(count, atOnce), threads()))
                .parallel()
                .forEach(thread -> {
                    while (failures.isEmpty()) {
                        int index = next.getAndIncrement();
                        if (index >= count) {
                            return;
                        }
                        try {
                            piece.accept(index);
                        } catch (RuntimeException e) {
                            failures.put(index, e);
                        }
                    }
                });
        if (!failures.isEmpty()) {
            throw new TreeMap<>(failures).firstEntry().getValue();
        }
    }

    /** How many threads work at once. */
    public static int threads() {
        ForkJoinPool pool = ForkJoinTask.getPool();
        return pool == null || pool.equals(ForkJoinPool.commonPool())
                ? Runtime.getRuntime().availableProcessors()
                : pool.getParallelism();
    }

    /** Does some work, and all its pieces, on so many threads. */
    public static <T> T onThreads(int threads, Supplier<T> work) {
        // The default factory's threads would not see the classes that a container has added.
        ClassLoader classes = Thread.currentThread().getContextClassLoader();
        ForkJoinPool.ForkJoinWorkerThreadFactory factory = owner -> {
            ForkJoinWorkerThread thread = ForkJoinPool.defaultForkJoinWorkerThreadFactory.newThread(owner);
            thread.setContextClassLoader(classes);
            return thread;
        };
        ForkJoinPool pool =
                new ForkJoinPool(threads, factory, null, false, 0, threads, 1, full -> true, 1, TimeUnit.MINUTES);
        try {
            return CompletableFuture.supplyAsync(work, pool).join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException own ? own : e;
        } finally {
            pool.shutdown();
        }
    }
}
