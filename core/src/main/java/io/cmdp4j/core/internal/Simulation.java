package io.cmdp4j.core.internal;

import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs policies on common random numbers: a product's draws depend on the seed and the purpose, never on the policy.
 * Replicates are independent of one another, so their spread gives honest intervals however strongly the periods of one
 * path are correlated.
 */
public final class Simulation {
    /** Replicates that run side by side, which gives a network enough states for one fast pass. */
    private static final int BLOCK = 8;

    private static final int FEW_MEMBERS = 8;
    private static final int MOST_WARM_UP_EXTENSIONS = 3;
    private static final double DRIFT_IN_STANDARD_ERRORS = 4.5;

    private final Criterion criterion;
    private final long periods;
    private final long seed;
    private final String purpose;
    private final int replicates;
    private final Horizon horizon;

    private Simulation(Criterion criterion, long seed, String purpose, long periods, int replicates) {
        this.criterion = criterion;
        this.periods = periods;
        this.seed = seed;
        this.purpose = purpose;
        this.replicates = replicates;
        this.horizon = Horizon.of(
                criterion.isEpisodic() ? Criterion.average() : criterion,
                Math.max(2, periods / replicates),
                replicates);
    }

    /** About so many periods for each policy, in enough replicates for confidence intervals. */
    public static Simulation withIntervals(Criterion criterion, long seed, String purpose, long periods) {
        return new Simulation(criterion, seed, purpose, periods, Sample.REPLICATES);
    }

    /** The same in a quarter of the replicates, for a simulator whose least run is long. */
    public static Simulation withRoughIntervals(Criterion criterion, long seed, String purpose, long periods) {
        return new Simulation(criterion, seed, purpose, periods, Sample.REPLICATES / 4);
    }

    /** The simulation behind every reported figure. Nothing else may use its random numbers. */
    public static Simulation forEvaluation(Criterion criterion, long seed, long periods) {
        return withIntervals(criterion, seed, "evaluation", periods);
    }

    /** About so many periods for each policy, for a search that needs only means. Fewer paths waste less on warm-up. */
    public static Simulation forSearch(Criterion criterion, long seed, String purpose, long periods) {
        return new Simulation(criterion, seed, purpose, periods, (int) Math.max(1, Math.min(BLOCK, periods / 8192)));
    }

    /**
     * Simulates each member of a mixture and weighs them. A few members each get the full length on the same numbers.
     * Many share the length by their weights, each on numbers of its own, so that their luck cancels.
     */
    public Sample run(Environment environment, Mixture mixture) {
        List<Mixture.Member> members = mixture.members();
        List<Sample> samples = Parallel.map(members.size(), index -> {
            Mixture.Member member = members.get(index);
            Simulation share = members.size() <= FEW_MEMBERS
                    ? this
                    : new Simulation(
                            criterion, seed, purpose + " " + index, (long) (periods * member.weight()), replicates);
            return share.run(environment, member.policy());
        });
        return Sample.mixed(members.stream().mapToDouble(Mixture.Member::weight).toArray(), samples);
    }

    /** Plays a policy in copies that are running already. */
    Sample run(Copies copies, Policy policy) {
        return copies.sample(policy, seed, purpose, periods, replicates);
    }

    /** What names its random numbers. */
    public String purpose() {
        return purpose;
    }

    /** Simulates a policy. */
    public Sample run(Environment environment, Policy policy) {
        return Dynamics.of(environment).sample(this, policy);
    }

    Sample follow(SimulatorEnvironment live, Policy policy) {
        RandomStream random = RandomStream.of(seed, purpose, live.name(), 0);
        int each = (int) Math.max(2, periods / replicates);
        return new Sample(Stream.generate(() -> live.replicate(policy, criterion, each, random))
                .limit(replicates)
                .toArray(double[][]::new));
    }

    Sample runPaths(Environment environment, Policy given) {
        Policy policy = tabulated(environment, given);
        if (environment instanceof EpisodeEnvironment episodes) {
            return runEpisodes(episodes, policy);
        }
        BiFunction<Integer, RandomStream, Players> alone = (paths, choices) -> {
            Policy.Actor actor = policy.actor(paths);
            return (states, period, actions) -> actor.act(states[0], choices, actions[0]);
        };
        return run(List.of(environment), alone).samples().get(0);
    }

    /**
     * Products that were simulated together.
     *
     * @param <P> what played them
     * @param samples one for each product
     * @param players one for each block of paths
     */
    public record Played<P>(List<Sample> samples, List<P> players) {}

    /**
     * Simulates products in step, by players that are made for a number of paths and a stream for their choices. Each
     * product has the draws that it would have alone. While the warm-up's end still differs clearly from what follows,
     * it is made longer.
     */
    public <P extends Players> Played<P> run(
            List<Environment> environments, BiFunction<Integer, RandomStream, P> newPlayers) {
        Horizon current = horizon;
        for (int extensions = 0; ; extensions++) {
            Horizon used = current;
            int measures = environments.get(0).measureNames().size();
            double[][][] means = new double[environments.size()][replicates][measures];
            double[][][] lateWarmUp = new double[environments.size()][replicates][measures];
            List<P> players = Parallel.map(
                    (replicates + BLOCK - 1) / BLOCK,
                    block -> runBlock(environments, newPlayers, used, block * BLOCK, means, lateWarmUp));
            boolean testable = used.warmUp() > 0
                    && replicates == Sample.REPLICATES
                    && !players.get(0).followsCycle();
            if (!testable || extensions == MOST_WARM_UP_EXTENSIONS || !drifts(summed(lateWarmUp), summed(means))) {
                return new Played<>(Arrays.stream(means).map(Sample::new).toList(), players);
            }
            current = used.warmer();
        }
    }

    private static double[][] summed(double[][][] byProduct) {
        double[][] sums = new double[byProduct[0].length][byProduct[0][0].length];
        for (double[][] rows : byProduct) {
            IntStream.range(0, sums.length).forEach(row -> Vectors.addScaled(sums[row], 1, rows[row]));
        }
        return sums;
    }

    /** Where a state is one category, looking up its row is many times faster than a network. */
    private Policy tabulated(Environment environment, Policy policy) {
        List<String> names = environment.stateNames();
        int count = names.size() == 1
                ? environment.valueNames().getOrDefault(names.get(0), List.of()).size()
                : 0;
        if (count == 0 || count > periods / 100 || !(environment instanceof Trusted)) {
            return policy;
        }
        List<ActionChances> rows = IntStream.range(0, count)
                .mapToObj(value -> ActionChances.of(policy, new double[] {value}))
                .toList();
        return new SparsePolicy() {
            @Override
            public int actionCount() {
                return environment.actionNames().size();
            }

            @Override
            public ActionChances options(double[] state) {
                return rows.get((int) state[0]);
            }
        };
    }

    private Sample runEpisodes(EpisodeEnvironment environment, Policy policy) {
        double[][] sums = new double[replicates][environment.measureNames().size()];
        int[] episodes = new int[replicates];
        Parallel.forEach(
                (replicates + BLOCK - 1) / BLOCK,
                block -> EpisodePlayer.play(
                        environment,
                        policy,
                        Math.min(BLOCK, replicates - block * BLOCK) * StratifiedDraws.TEAM,
                        periods / replicates / StratifiedDraws.TEAM,
                        RandomStream.of(seed, purpose, environment.name(), block),
                        (episode, path) -> {
                            int replicate = block * BLOCK + path / StratifiedDraws.TEAM;
                            Vectors.addScaled(sums[replicate], 1, episode);
                            episodes[replicate]++;
                        }));
        // Replicates differ in their numbers of episodes, so each gives the pooled mean plus its own departure from it.
        double usual = Arrays.stream(episodes).average().orElseThrow();
        double[] pooled = Vectors.of(
                sums[0].length,
                measure -> Vectors.mean(Vectors.of(replicates, replicate -> sums[replicate][measure])) / usual);
        return new Sample(IntStream.range(0, replicates)
                .mapToObj(replicate -> Vectors.of(
                        pooled.length,
                        measure -> pooled[measure]
                                + (sums[replicate][measure] - pooled[measure] * episodes[replicate]) / usual))
                .toArray(double[][]::new));
    }

    private <P extends Players> P runBlock(
            List<Environment> environments,
            BiFunction<Integer, RandomStream, P> newPlayers,
            Horizon plan,
            int first,
            double[][][] means,
            double[][][] lateWarmUp) {
        int count = Math.min(BLOCK, replicates - first);
        GroupPaths paths = new GroupPaths(environments, count * StratifiedDraws.TEAM);
        P players = newPlayers.apply(
                count * StratifiedDraws.TEAM,
                RandomStream.of(seed, purpose + " actions", environments.get(0).name(), first));
        RandomStream[] worlds = paths.streams(seed, purpose, first);
        for (int team = 0; team < plan.teams(); team++) {
            paths.restartAll();
            for (int period = 0; period < plan.length(team); period++) {
                players.act(paths.states(), period, paths.actions());
                paths.step(worlds);
                players.settle(paths.measures(), plan.weight(period));
                boolean warming = period < plan.warmUp();
                double weight = warming ? plan.lateWarmUpWeight(period) : plan.weight(period);
                for (int product = 0; product < worlds.length; product++) {
                    for (int replicate = 0; replicate < count; replicate++) {
                        paths.of(product)
                                .addTeamMeasures(
                                        replicate, weight, (warming ? lateWarmUp : means)[product][first + replicate]);
                    }
                }
            }
        }
        return players;
    }

    private static boolean drifts(double[][] before, double[][] after) {
        return IntStream.range(0, after[0].length).anyMatch(measure -> {
            double[] change = Vectors.of(after.length, r -> after[r][measure] - before[r][measure]);
            // A rare event that the short stretch happened to miss is no drift: allow for the noise it should have.
            double noise = Math.max(
                    Sample.standardError(change),
                    2 * Sample.standardError(Vectors.of(after.length, r -> after[r][measure])));
            return Math.abs(Vectors.mean(change))
                    > DRIFT_IN_STANDARD_ERRORS * noise + 1e-9 * Math.abs(after[0][measure]);
        });
    }
}
