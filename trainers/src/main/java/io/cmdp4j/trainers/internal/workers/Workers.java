package io.cmdp4j.trainers.internal.workers;

import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.trainers.TrainedPolicy;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.learner.Learner;
import java.util.List;
import java.util.function.Function;

/**
 * The shards of a training, as {@link Cluster#workers} opens them. Nothing that they return depends on where one shard
 * ends and the next begins. Checkpoints and policies pass through this process's memory, so shards on other machines
 * need {@link #save}, {@link #restore} and {@link #policy} of their own.
 */
public class Workers implements Shards<Shard> {
    private final Shards<Shard> shards;

    protected Workers(Shards<Shard> shards) {
        this.shards = shards;
    }

    /** One shard of all products in this process, whose learner is made from a guide for each. */
    public static Workers local(Lagrangian form, long seed, Function<List<Policy>, Learner> learners) {
        return local(form, form.problem(), seed, learners);
    }

    /** The same, which measures policies in another problem's environments. */
    public static Workers local(Lagrangian form, Problem played, long seed, Function<List<Policy>, Learner> learners) {
        Shard whole = new Shard(played, 0, form.productTerms(), seed, learners);
        return new Workers(Cluster.LOCAL.open(form.products(), (from, to) -> () -> whole));
    }

    @Override
    public <R> List<R> run(Effect effect, Work<Shard, R> work) {
        return shards.run(effect, work);
    }

    /** Puts the learners in a checkpoint. */
    public void save(CheckpointStore store) {
        tell(Effect.NONE, shard -> shard.persist(store));
    }

    /** Brings learners that have just been started to where a checkpoint has them. */
    public void restore(CheckpointStore store) {
        tell(Effect.CHANGES, shard -> shard.persist(store));
    }

    /** The selected policies, as a value that outlives the workers. */
    public TrainedPolicy policy(Problem problem, PolicySelection selection) {
        return TrainedPolicy.of(problem, run(Effect.NONE, shard -> shard.map(product -> selection.of(shard, product))));
    }

    /** What an {@link Evaluator} of this length would find for the selected policies. */
    public Evaluation evaluate(Problem problem, PolicySelection selection, int periods) {
        return Evaluation.of(
                problem,
                run(
                        Effect.NONE,
                        shard -> shard.map(product -> shard.evaluate(product, selection.of(shard, product), periods))));
    }
}
