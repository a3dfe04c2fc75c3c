package io.cmdp4j.trainers.internal.training;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.EpisodicEnvironment;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.ActionNames;
import io.cmdp4j.core.internal.CheckedEnvironment;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.core.internal.RandomPolicy;
import io.cmdp4j.core.internal.SimulatorEnvironment;
import io.cmdp4j.core.internal.Trusted;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.ProductPolicy;
import io.cmdp4j.trainers.TrainedPolicy;
import io.cmdp4j.trainers.internal.log.LogEnvironment;
import io.cmdp4j.trainers.internal.storage.PolicyParts;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/** What a user must be told of a result, though training ended as it should. */
public final class ResultWarnings {
    /** A random policy is simulated for at most so many periods. */
    private static final int RANDOM_PERIODS = 50_000;

    /** With more products than these, or with rules to compare against, a random policy is no yardstick. */
    private static final int MOST_PRODUCTS = 20;

    private static final double NOTABLE_SHARE = 0.01;

    private ResultWarnings() {}

    static List<String> of(Problem problem, Comparison comparison, boolean isOptimal, long seed) {
        return Stream.of(
                        randomIsAsGood(problem, comparison.evaluation(), isOptimal, seed),
                        mixture(problem, comparison.policy(), seed))
                .flatMap(Optional::stream)
                .toList();
    }

    /** What {@code act} really gives, if some product's policy is a mixture and that differs from what is reported. */
    public static Optional<String> mixture(Problem problem, TrainedPolicy policy, long seed) {
        if (problem.environments().size() > PolicyParts.MOST_PRODUCTS) {
            // Such a policy is read in parts, and a few mixtures among so many products hardly count.
            return Optional.empty();
        }
        List<String> mixed = policy.products().stream()
                .filter(product -> product.mixture().members().size() > 1)
                .map(ProductPolicy::name)
                .toList();
        if (mixed.isEmpty()) {
            return Optional.empty();
        }
        Evaluation played = new Evaluator(
                        problem, seed, Math.min(4 * RANDOM_PERIODS, Evaluator.defaultPeriods(problem)))
                .evaluate(policy.mixtures().stream()
                        .map(mixture -> Mixture.of(mixture.likeliest()))
                        .toList());
        List<String> figures = Stream.concat(
                        Stream.of(problem.objective() + " " + played.objective()),
                        problem.constraints().stream()
                                .map(limit -> limit.subject() + " " + played.value(limit)
                                        + (played.meets(limit)
                                                ? ""
                                                : " (past its limit of " + Words.number(limit.limit()) + ")")))
                .toList();
        return Optional.of(
                "The policy of " + Words.list(mixed, "and")
                        + " is a mixture, and act plays only its likeliest member. That gives "
                        + Words.list(figures, "and")
                        + ". For the reported figures, draw a member once for each deployment: act --seed N, or Mixture.select.");
    }

    /** That a log cannot tell what a policy does, if it is a log's problem and many decisions have no evidence. */
    public static Optional<String> ofLog(Problem problem, TrainedPolicy policy) {
        return LogEnvironment.of(problem)
                .map(log -> log.unsupportedShare(policy.mixtures().get(0).likeliest()))
                .filter(share -> share >= NOTABLE_SHARE)
                .map(share -> "The log cannot tell what " + Words.rounded(100 * share, 2)
                        + "% of this policy's decisions lead to, since it has no rows like them. The intervals are wider for that."
                        + " A log that tries more actions would narrow them.");
    }

    private static Optional<String> randomIsAsGood(Problem problem, Evaluation ours, boolean isOptimal, long seed) {
        if (!problem.baselines().isEmpty()
                || Dynamics.copiesOf(problem).isPresent()
                || problem.environments().size() > MOST_PRODUCTS
                || problem.environments().stream()
                        .anyMatch(environment -> environment.actionNames().size() > ActionNames.MOST_HELD)) {
            return Optional.empty();
        }
        Evaluation random = new Evaluator(problem, seed, RANDOM_PERIODS)
                .evaluate(problem.environments().stream()
                        .map(environment -> Mixture.of(new RandomPolicy(environment)))
                        .toList());
        Estimate theirs = random.objective();
        double gain = (problem.maximizes() ? 1 : -1) * (ours.objective().mean() - theirs.mean());
        double noise = Math.hypot(theirs.ci95(), ours.objective().ci95()) + 1e-9 * Math.abs(theirs.mean());
        boolean episodes = problem.environments().stream().anyMatch(environment -> hasEpisodes(environment, seed));
        if (episodes && problem.criterion().isAverage() && Math.abs(gain) <= noise) {
            return Optional.of(
                    "Policies tie: a random one has the same " + problem.objective() + " per period, " + theirs
                            + ". The long-run average does not count how long an episode lasts. Sum over episodes instead, with Criterion.episodes, or time_limit in a job.");
        }
        if (isOptimal || gain > noise || !random.meetsAllLimits()) {
            return Optional.empty();
        }
        return Optional.of("The result is no better than a random policy, whose " + problem.objective() + " is "
                + theirs + ". If a better one exists, "
                + (episodes && !problem.criterion().isEpisodic()
                        ? "sum over episodes with Criterion.episodes, or time_limit in a job; or "
                        : "")
                + "try effort: thorough, more exploration, or a measure that rewards progress toward the goal.");
    }

    private static boolean hasEpisodes(Environment environment, long seed) {
        if (Dynamics.of(environment) instanceof SimulatorEnvironment live) {
            AtomicBoolean ended = new AtomicBoolean();
            live.follow(
                    new RandomPolicy(live),
                    2000,
                    0,
                    RandomStream.of(seed, "episodes", live.name(), 0),
                    period -> ended.compareAndSet(false, period.transition().terminated()));
            return ended.get();
        }
        Environment own = CheckedEnvironment.unwrapped(environment);
        return own instanceof EpisodicEnvironment && !(own instanceof Trusted);
    }
}
