package io.cmdp4j.trainers.internal.replay;

/** How well stored rows bear an action out. A policy that cannot try things must stay where they do. */
@FunctionalInterface
public interface Evidence {
    /** Near 0 where rows like this one are usual, 1 at their edge, and more beyond it. */
    double strain(double[] state, int age, double[] action);
}
