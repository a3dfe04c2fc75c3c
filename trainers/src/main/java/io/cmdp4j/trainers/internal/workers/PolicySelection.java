package io.cmdp4j.trainers.internal.workers;

import io.cmdp4j.core.Mixture;
import java.io.Serializable;

/** Says which policy each product ends up with, without holding any. */
@FunctionalInterface
public interface PolicySelection extends Serializable {
    /** The mixture of all iterates. */
    PolicySelection AVERAGE = Shard::average;

    /** The policy of one of a shard's products. */
    Mixture of(Shard shard, int product);
}
