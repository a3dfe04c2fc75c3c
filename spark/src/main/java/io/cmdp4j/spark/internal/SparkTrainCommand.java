package io.cmdp4j.spark.internal;

import io.cmdp4j.console.internal.TrainingCommand;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.run.TrainingBackend;
import io.cmdp4j.trainers.Training;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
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
    /** Defaults, which the user's own configuration overrides. */
    private static final Map<String, String> DEFAULTS = Map.of(
            "spark.app.name", "cmdp4j",
            // A task that runs away from its shard must build the shard again, which takes far longer than waiting.
            "spark.locality.wait", "120s",
            // The shards stay where the first tasks put them, so all executors should be there by then.
            "spark.scheduler.minRegisteredResourcesRatio", "1.0",
            "spark.driver.maxResultSize", "0",
            "spark.executorEnv.OPT_OUT_TRACKING", "true",
            "spark.log.level", "WARN");

    private static final String EXECUTOR_OPTIONS = "spark.executor.extraJavaOptions";
    private static final String OUR_OPTIONS =
            "--add-modules=jdk.incubator.vector -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0 -DOPT_OUT_TRACKING=true -Dai.djl.offline=true ";

    @Option(
            names = "--out",
            paramLabel = "URI",
            required = true,
            description = "The run folder, where the driver and every executor can read and write it.")
    String out;

    @Option(
            names = "--partitions",
            paramLabel = "N",
            description = "By default one for each core. The result does not depend on it.")
    @Nullable
    String partitions;

    @Override
    protected TrainingBackend backend(ResolvedJob job, boolean resumes, boolean overwrites) {
        Training.Method method = job.settings().get(Training.METHOD);
        if (method != Training.Method.NEURAL && method != Training.Method.LINEAR) {
            throw new InvalidInputException("method is " + Words.lowerCase(method)
                    + ", but only neural and linear run on Spark. Use cmdp train on one machine.");
        }
        if (job.forecast().isPresent()) {
            throw new InvalidInputException("demand_model is forecast, which trains one network for all series and "
                    + "does not run on Spark. Use cmdp train on one machine.");
        }
        Optional<Integer> count =
                Optional.ofNullable(partitions).map(Key.integer("--partitions", "", 1, 1_000_000)::read);
        // Work and its results are lambdas and records, which Kryo does not always restore.
        SparkConf configuration = new SparkConf().set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
        DEFAULTS.forEach(configuration::setIfMissing);
        configuration.set(EXECUTOR_OPTIONS, OUR_OPTIONS + configuration.get(EXECUTOR_OPTIONS, "-XX:+UseParallelGC"));
        if (!configuration.contains("spark.master")) {
            throw new InvalidInputException("There is no Spark master. Start this jar with spark-submit --master URL.");
        }
        JavaSparkContext spark = new JavaSparkContext(configuration);
        try {
            return new SparkBackend(spark, job, out, count.orElseGet(spark::defaultParallelism), plugins(), overwrites);
        } catch (RuntimeException e) {
            spark.close();
            throw e;
        }
    }
}
