package io.cmdp4j.trainers.internal.training;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Delivery;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.core.internal.RandomPolicy;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.log.LogEnvironment;
import io.cmdp4j.trainers.internal.storage.Json;
import java.util.List;
import java.util.stream.Stream;

/** What must be the same for a training to go on from a checkpoint. */
public final class JobFingerprint {
    /** The keys that only set the budget of a simulator in copies, so that they may grow when it is resumed. */
    public static final List<String> BUDGET_KEYS =
            List.of(Training.STEPS.name(), Training.EFFORT.name(), Training.PATIENCE.name());

    static final String OPEN_BUDGET = "open budget";
    private static final int PROBES = 64;

    private JobFingerprint() {}

    /**
     * Every setting but the numbers of rounds and threads, and the problem. An environment is code, so it is known by
     * what it does.
     */
    public static ObjectNode of(Problem problem, Settings settings) {
        ObjectNode identity = Json.object()
                .put("objective", (problem.maximizes() ? "maximize " : "minimize ") + problem.objective())
                .put("criterion", problem.criterion().toString());
        identity.set(
                "limits",
                Json.tree(problem.constraints().stream()
                        .map(limit -> limit + (limit.members().size() > 1 ? " for " + limit.members() : ""))
                        .toList()));
        identity.set(
                "baselines",
                Json.tree(problem.baselines().stream().map(Baseline::id).toList()));
        if (problem.isCoupled()) {
            identity.set(
                    "deliveries",
                    Json.tree(problem.deliveries().stream()
                            .map(Delivery::toString)
                            .toList()));
            identity.put(
                    "shares of periods",
                    problem.constraints().stream()
                            .map(Constraint::shareOfPeriods)
                            .toList()
                            .toString());
        }
        ObjectNode stated = identity.putObject("settings");
        stated.put("method", Words.lowerCase(settings.get(Training.METHOD))).put("seed", settings.get(Training.SEED));
        Stream.concat(Stream.of(Evaluator.PERIODS), Training.KEYS.stream())
                .filter(key -> !key.equals(Training.ITERATIONS) && !key.equals(Training.THREADS))
                .forEach(key -> settings.find(key).ifPresent(value -> stated.put(key.name(), value.toString())));
        if (Dynamics.copiesOf(problem).isPresent()) {
            identity.put(OPEN_BUDGET, true);
            stated.remove(BUDGET_KEYS);
        }
        ObjectNode behaviour = identity.putObject("behaviour");
        problem.environments().stream()
                .filter(environment -> Dynamics.of(environment) instanceof Dynamics.Explicit)
                .forEach(environment -> behaviour.put(environment.name(), behaviour(environment)));
        LogEnvironment.of(problem).ifPresent(log -> behaviour.put(log.name(), log.fingerprint()));
        return identity;
    }

    /** A sum of all measures, each with a weight of its own, along a short random walk. */
    private static String behaviour(Environment environment) {
        RandomStream random = RandomStream.of(0, "identity", "", 0);
        Policy any = new RandomPolicy(environment);
        double[] state = environment.start();
        double[] draws = new double[environment.drawCount()];
        double[] measures = new double[environment.measureNames().size()];
        double sum = 0;
        for (int probe = 0; probe < PROBES; probe++) {
            double[] current = state;
            int action = any.act(state, random.nextDouble());
            random.fill(draws);
            state = environment.start();
            environment.step(current, action, draws, state, measures);
            sum += Vectors.dot(measures, Vectors.of(measures.length, measure -> 1.0 / (1 + measure)));
        }
        return Words.rounded(sum / PROBES, 10);
    }
}
