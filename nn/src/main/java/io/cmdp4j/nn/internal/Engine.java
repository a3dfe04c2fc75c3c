package io.cmdp4j.nn.internal;

import java.util.List;

/** Trains a stack of networks, one for each product. No network's update depends on the others in its stack. */
public interface Engine {
    /** How many networks one call of {@link #teach} should get. */
    int stackSize();

    /**
     * One pass over each lesson, with an Adam step for each batch. The lessons have equally many samples, and their
     * networks the same hidden layers and the same number of steps behind them.
     */
    void teach(List<Lesson> lessons, Loss loss, int batchSize, double learningRate);

    /** The engine and its device, for the record of a run. */
    String description();
}
