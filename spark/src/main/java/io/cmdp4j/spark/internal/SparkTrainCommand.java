package io.cmdp4j.spark.internal;

import io.cmdp4j.console.internal.TrainingCommand;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.run.TrainingBackend;
import io.cmdp4j.trainers.Training;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code train}, with the products spread over a cluster. */
@Command(
        name = "train",
        description = "Trains on Spark, evaluates against the baselines and writes a run folder.",
        footer = "%nExample:%n  spark-submit cmdp4j-spark.jar train chain.yaml --out hdfs:///runs/chain")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class SparkTrainCommand extends TrainingCommand {

    @Option(
            names = "--out",
            paramLabel = "URI",
            required = true,
            description = "The run folder, where the driver and every executor can read and write it.")
    String out;

    @Option(names = "--partitions", paramLabel = "N", description = SparkCluster.PARTITIONS_HELP)
    @Nullable
    String partitions;

    @Override
    protected TrainingBackend backend(ResolvedJob job, boolean resumes) {
        Training.Method method = job.settings().get(Training.METHOD);
        if (method != Training.Method.NEURAL && method != Training.Method.LINEAR) {
            throw new InvalidInputException("method is " + Words.lowerCase(method)
                    + ", but only neural and linear run on Spark. Use cmdp train on one machine.");
        }
        SparkCluster cluster = SparkCluster.start(partitions);
        try {
            return new SparkBackend(cluster, job, out, plugins());
        } catch (RuntimeException e) {
            cluster.close();
            throw e;
        }
    }
}
