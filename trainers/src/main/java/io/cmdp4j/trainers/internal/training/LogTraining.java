package io.cmdp4j.trainers.internal.training;

import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.log.LogFactory;
import io.cmdp4j.trainers.internal.workers.Cluster;
import java.util.List;
import java.util.Optional;

/** The usual {@link TrainingPhases} on a log, which stays in this process. */
final class LogTraining {
    private LogTraining() {}

    static TrainingResult train(Lagrangian form, LogFactory factory, Checkpointer checkpointer) {
        TrainingResult result = new TrainingPhases(factory, Cluster.LOCAL.workers(form, factory), false)
                .train(form, Optional.empty(), checkpointer);
        return new FinishedTraining(
                result.comparison(),
                result.shadowPrices(),
                result.history(),
                result.engine(),
                Optional.empty(),
                List.of(),
                ResultWarnings.ofLog(form.problem(), result.policy()).stream().toList(),
                List.of());
    }
}
