package io.cmdp4j.envs.inventory;

import io.cmdp4j.core.Distribution;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Paths;
import io.cmdp4j.core.internal.Vectors;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Days of real sales, on which policies are replayed. Each replay begins with the stock that the policy keeps under the fitted demand, and figures are plain means per day, with the fill rate as a share of the real demand.
 *
 * <p>Days depend on one another, through the stock and through demand itself. So the intervals come from the spread between a few long blocks of whole weeks, and say how far another such stretch of days might differ. They do not cover a trend.
 */
public final class Backtest {
    /** Two weeks make the fewest blocks that have a spread. */
    public static final int FEWEST_DAYS = 14;

    private static final int WEEK = 7;
    private static final int MOST_BLOCKS = 8;
    private static final int WARM_UP = 16 * WEEK;
    /** Lead times, fractions of a unit and randomised orders are drawn, so each day is replayed so many times. */
    private static final int REPLAYS = 32;

    private final Problem problem;
    private final LocalDate firstDay;
    private final List<double[]> sales;
    private final int days;

    /** The days from the first on, with each product's sales on every one of them. The problem's products are {@link Inventory}s. */
    public Backtest(Problem problem, LocalDate firstDay, List<double[]> sales) {
        this.problem = problem;
        this.firstDay = firstDay;
        this.sales = sales.stream().map(double[]::clone).toList();
        days = sales.isEmpty() ? 0 : sales.get(0).length;
        if (days < FEWEST_DAYS
                || sales.size() != problem.environments().size()
                || sales.stream().anyMatch(sold -> sold.length != days)
                || !problem.environments().stream().allMatch(Inventory.class::isInstance)) {
            throw new InvalidInputException("A backtest needs the same days, " + FEWEST_DAYS
                    + " or more, for every product of an inventory problem.");
        }
    }

    /** The first day that is replayed. */
    public LocalDate firstDay() {
        return firstDay;
    }

    /** How many days are. */
    public int days() {
        return days;
    }

    /** Replays one mixture for each product. With one seed, all policies face the same lead times. */
    public Evaluation evaluate(List<Mixture> policies, long seed) {
        return Evaluation.ofReplicates(weightedByRealDemand(), Parallel.map(sales.size(), product -> {
            Inventory inventory = (Inventory) problem.environments().get(product);
            double[][] daily = new double[days][problem.measureNames().size()];
            policies.get(product)
                    .members()
                    .forEach(member -> replay(inventory, member, sales.get(product), seed, daily));
            return blocks(daily, sales.get(product));
        }));
    }

    private void replay(Inventory inventory, Mixture.Member member, double[] sold, long seed, double[][] daily) {
        RandomStream world = RandomStream.of(seed, "backtest", inventory.name(), 0);
        RandomStream choices = RandomStream.of(seed, "backtest actions", inventory.name(), 0);
        Paths paths = new Paths(inventory, REPLAYS);
        Policy.Actor actor = member.policy().actor(REPLAYS);
        // Paths start on a Monday.
        for (int day = 0; day < WARM_UP + firstDay.getDayOfWeek().getValue() - 1; day++) {
            actor.act(paths.states(), choices, paths.actions());
            paths.step(world);
        }
        double[] draws = new double[inventory.drawCount()];
        double[] next = inventory.start();
        double[] measures = new double[daily[0].length];
        for (int day = 0; day < days; day++) {
            actor.act(paths.states(), choices, paths.actions());
            for (int path = 0; path < REPLAYS; path++) {
                world.fill(draws);
                inventory.play(
                        paths.states()[path],
                        paths.actions()[path],
                        draws,
                        (int) (sold[day] + draws[0]),
                        next,
                        measures);
                System.arraycopy(next, 0, paths.states()[path], 0, next.length);
                Vectors.addScaled(daily[day], member.weight() / REPLAYS, measures);
            }
        }
    }

    /** For each block, the mean of all days plus the block's own departure from it. Blocks may then differ in length. */
    private double[][] blocks(double[][] daily, double[] sold) {
        int lost = problem.measureIndex("lost_units");
        int fillRate = problem.measureIndex("fill_rate");
        double[] means =
                Vectors.of(daily[0].length, measure -> Vectors.mean(Vectors.of(days, day -> daily[day][measure])));
        double demand = Vectors.mean(sold);
        double lostShare = demand > 0 ? means[lost] / demand : 0;
        means[fillRate] = 1 - lostShare;
        int weeks = days / WEEK;
        int count = Math.max(2, Math.min(MOST_BLOCKS, weeks / 2));
        double[][] blocks = Stream.generate(means::clone).limit(count).toArray(double[][]::new);
        for (int day = 0; day < days; day++) {
            double[] departure = daily[day].clone();
            Vectors.addScaled(departure, -1, means);
            // The delta method for a ratio.
            departure[fillRate] = demand > 0 ? (lostShare * sold[day] - daily[day][lost]) / demand : 0;
            Vectors.addScaled(
                    blocks[Math.min(count - 1, day / WEEK * count / weeks)], (double) count / days, departure);
        }
        return blocks;
    }

    /** The same problem, in which a product counts toward a fill rate by what was really wanted of it. */
    private Problem weightedByRealDemand() {
        Problem real = Problem.of(IntStream.range(0, sales.size())
                        .mapToObj(index -> {
                            Product product =
                                    ((Inventory) problem.environments().get(index)).product();
                            double mean = Vectors.mean(sales.get(index));
                            double[] weights =
                                    Vectors.of((int) mean + 2, value -> Math.max(0, 1 - Math.abs(value - mean)));
                            return new Inventory(new Product(
                                    product.name(), Demand.of(Distribution.ofWeights(weights)), product.terms()));
                        })
                        .toList())
                .subjectTo(problem.constraints());
        return problem.maximizes() ? real.maximize(problem.objective()) : real.minimize(problem.objective());
    }
}
