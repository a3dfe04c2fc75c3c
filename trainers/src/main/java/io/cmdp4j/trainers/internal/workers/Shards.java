package io.cmdp4j.trainers.internal.workers;

import java.io.Serializable;
import java.util.List;

/**
 * Runs of a problem's products, each with state that lives on from one piece of work to the next.
 *
 * @param <S> that state
 */
public interface Shards<S> extends AutoCloseable {
    /** What work leaves behind in a shard, which tells what must be done again if the shard is lost. */
    enum Effect {
        /** Nothing. */
        NONE,
        /** Something that later work needs. */
        CHANGES,
        /** The same, and nothing of earlier work is needed from then on. */
        RESETS
    }

    /**
     * All that is needed to make a shard, on whatever machine.
     *
     * @param <S> the shard
     */
    @FunctionalInterface
    interface Source<S> extends Serializable {
        /** A new shard, on which nothing has been done. */
        S shard();
    }

    /**
     * Work for each shard. It may be sent to another machine, so it must capture only plain values.
     *
     * @param <S> the shard
     * @param <R> the type of its results, which are plain values too
     */
    @FunctionalInterface
    interface Work<S, R> extends Serializable {
        /** Does the work, which gives the same results whenever it is repeated from the same state. */
        List<R> on(S shard);
    }

    /** Work that returns nothing. */
    @FunctionalInterface
    interface Order<S> extends Serializable {
        void on(S shard);
    }

    /** Does work on every shard, and returns all results in the order of the products. */
    <R> List<R> run(Effect effect, Work<S, R> work);

    /** The same for work that returns nothing. */
    default void tell(Effect effect, Order<S> order) {
        run(effect, shard -> {
            order.on(shard);
            return List.of();
        });
    }

    /** The same shards, which before each piece of work run a check that may throw. */
    default Shards<S> checkedBy(Runnable check) {
        return new Shards<>() {
            @Override
            public <R> List<R> run(Effect effect, Work<S, R> work) {
                check.run();
                return Shards.this.run(effect, work);
            }

            @Override
            public void close() {
                Shards.this.close();
            }
        };
    }

    @Override
    default void close() {}
}
