package io.cmdp4j.trainers.internal;

import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.workers.Workers;

/** A method, made ready for one problem. Making one fails quickly if the method does not suit. */
interface Plan {

    /** The rounds of the loop that it plans. */
    int iterations();

    /** Does all the work that the journal does not already hold. */
    TrainingResult carryOut(Journal journal, Workers.Venue venue);
}
