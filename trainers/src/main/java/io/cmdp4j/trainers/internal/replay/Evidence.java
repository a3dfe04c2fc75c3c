package io.cmdp4j.trainers.internal.replay;

/** How well stored rows bear an action out. A policy that cannot try things must stay where they do. */
@FunctionalInterface
public interface Evidence {
    /** For an action in a row's state: near 0 where rows like that are usual, 1 at their edge, and more beyond it. */
    double strain(int row, double[] action);
}
