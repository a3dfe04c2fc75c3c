package io.cmdp4j.spark.internal;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Key;
import io.cmdp4j.trainers.internal.workers.Cluster;
import io.cmdp4j.trainers.internal.workers.Shards;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * A Spark application, with the settings that cmdp4j needs.
 *
 * @param spark the application
 * @param partitions the most shards
 */
record SparkCluster(JavaSparkContext spark, int partitions) implements Cluster, AutoCloseable {
    static final String PARTITIONS_HELP = "By default one for each core. The result does not depend on it.";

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

    /** Starts the application, given the value of {@code --partitions}. */
    static SparkCluster start(@Nullable String partitions) {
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
        return new SparkCluster(spark, count.orElseGet(spark::defaultParallelism));
    }

    @Override
    public <S> Shards<S> open(int products, Parts<S> parts) {
        return new CachedShards<>(spark, products, 1, partitions, parts);
    }

    @Override
    public void close() {
        spark.close();
    }
}
