package io.cmdp4j.core;

import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Simulation;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.core.internal.clearing.JointPolicy;
import java.util.List;

/**
 * Estimates every measure of a policy by simulation, with 95% intervals. All policies that one evaluator sees face the
 * same random numbers, so that small differences between them show. Training never uses these numbers.
 */
public final class Evaluator {
    /** Job key {@code evaluation.periods}. */
    public static final Key<Integer> PERIODS = Key.integer(
            "periods",
            "Periods simulated for each product. By default fewer, the more products share a limit.",
            1000,
            2_000_000_000);

    private static final int PERIODS_FOR_ALL_PRODUCTS = 9_000_000;
    private static final int MOST_FOR_ALL_PRODUCTS = 24_000_000;
    /** A period that is cleared takes several times as long. */
    private static final int COUPLED_PERIODS_FOR_ALL = 6_000_000;

    private static final int FEWEST_COUPLED_PERIODS = 40_000;
    private static final int EPISODE_PERIODS = 400_000;
    /** A simulator in copies is taken to be slow. */
    private static final int COPIES_PERIODS = 16_000;

    /** Within a longer episode luck evens out, so that limits need a smaller margin. */
    private static final int LONG_EPISODE = 250;

    private static final int FEWEST_EPISODES = 256;
    private static final int FEWEST_PERIODS = 90_000;
    private static final int MOST_PERIODS = 6_000_000;

    private final Problem problem;
    private final Simulation simulation;

    /** An evaluator that simulates {@link #defaultPeriods} periods of each product. */
    public Evaluator(Problem problem, long seed) {
        this(problem, seed, defaultPeriods(problem));
    }

    /** An evaluator that simulates about so many periods of each product. */
    public Evaluator(Problem problem, long seed, int periods) {
        this.problem = problem;
        this.simulation = Simulation.forEvaluation(problem.criterion(), seed, PERIODS.read(periods));
    }

    /**
     * Luck cancels over the products that share a limit, so the smallest such group sets the effort, within a budget
     * for all.
     */
    public static int defaultPeriods(Problem problem) {
        int products = problem.environments().size();
        if (Dynamics.copiesOf(problem).isPresent()) {
            int timeLimit = problem.criterion().timeLimit();
            return COPIES_PERIODS
                    * (timeLimit > 0 && problem.constraints().isEmpty() ? 1 : timeLimit > LONG_EPISODE ? 4 : 8);
        }
        if (problem.criterion().isEpisodic()) {
            long periods = Math.max(
                    EPISODE_PERIODS / (long) Math.sqrt(products),
                    FEWEST_EPISODES * (long) problem.criterion().timeLimit());
            return (int) Math.min(2_000_000_000, problem.constraints().isEmpty() ? periods : 4 * periods);
        }
        if (problem.isCoupled()) {
            return Math.max(FEWEST_COUPLED_PERIODS, COUPLED_PERIODS_FOR_ALL / Math.max(4, products));
        }
        int smallestGroup = problem.constraints().stream()
                .mapToInt(limit ->
                        limit.members().isEmpty() ? products : limit.members().size())
                .min()
                .orElse(products);
        double sharing = Math.sqrt((double) smallestGroup * products);
        int most = Math.min(MOST_PERIODS, MOST_FOR_ALL_PRODUCTS / products);
        return (int) Math.max(FEWEST_PERIODS, Math.min(most, PERIODS_FOR_ALL_PRODUCTS / sharing));
    }

    /**
     * Evaluates one mixture for each product, in the problem's order. Products that share a limit in every period, or a
     * delivery, are played together. Policies that were not trained for that act as they would alone, so they may break
     * the limit, and {@link Evaluation#periods} tells how often.
     */
    public Evaluation evaluate(List<Mixture> policies) {
        List<Environment> environments = problem.environments();
        if (policies.size() != environments.size()) {
            throw new InvalidInputException("There are policies for " + Words.count(policies.size(), "product")
                    + ", but the problem has " + environments.size() + ". Give one for each.");
        }
        if (JointPolicy.isNeeded(problem, policies)) {
            JointPolicy.Result played = JointPolicy.of(problem, policies).simulate(simulation);
            return Evaluation.of(problem, played.samples()).with(played.tallies());
        }
        return Evaluation.of(
                problem,
                Parallel.map(
                        policies.size(), product -> simulation.run(environments.get(product), policies.get(product))));
    }

    /** Evaluates a policy on a problem of one environment. */
    public Evaluation evaluate(Policy policy) {
        return evaluate(List.of(Mixture.of(policy)));
    }
}
