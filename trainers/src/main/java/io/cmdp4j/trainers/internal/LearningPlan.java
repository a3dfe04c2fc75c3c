package io.cmdp4j.trainers.internal;

import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.workers.Workers;

/**
 * A method that runs the primal-dual loop.
 *
 * @param lagrangian the problem
 * @param recipe the method
 */
record LearningPlan(Lagrangian lagrangian, Recipe recipe) implements Plan {

    @Override
    public int iterations() {
        return recipe.settings().get(Training.ITERATIONS);
    }

    @Override
    public TrainingResult carryOut(Journal journal, Workers.Venue venue) {
        return new Learning(recipe, venue.open(lagrangian, recipe), false).train(lagrangian, journal);
    }
}
