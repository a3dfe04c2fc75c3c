package io.cmdp4j.trainers.internal.exact;

import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.lagrangian.ProductTerms;
import io.cmdp4j.trainers.internal.lp.Column;
import io.cmdp4j.trainers.internal.lp.ColumnSet;
import io.cmdp4j.trainers.internal.lp.MixingSolution;
import io.cmdp4j.trainers.internal.lp.MixingSolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * The optimum of many products under shared limits. The mixing programme sets prices from the policies found so far,
 * each product answers with its best policy at those prices, and so on until none gains. Σ value − Σ price·bound is a
 * lower bound in every round. Caps are then raised at the settled prices, until that no longer moves the bound.
 */
final class ColumnGeneration {
    /** The relative gap at which light models stop. */
    private static final double FINE = 1e-9;

    private static final double FIRST_ROUGHNESS = 10;
    private static final int MOST_ROUNDS = 1000;

    private final List<Subproblem> products;
    private final Lagrangian lagrangian;

    private final double coarse;
    private final Consumer<String> progress;
    private final List<List<Answer>> found = new ArrayList<>();
    private final Answer[] latest;
    private final int[] caps;
    private final int[] probedCaps;
    private final double[] probedValues;
    private final double[] moves;
    private MixingSolution priced;

    /** A best response in brief. It is solved again when its policy is wanted, since keeping them all is too much. */
    static final class Answer {
        final double[] weights;
        final int cap;
        final double value;
        final double[] measures;

        private Answer(double[] weights, int cap, BestResponse response) {
            this.weights = weights;
            this.cap = cap;
            value = response.value();
            measures = response.measures();
        }
    }

    /** Solves from each product's answers at some first prices. Heavy models stop at the coarse relative gap. */
    ColumnGeneration(
            List<Subproblem> products,
            Lagrangian lagrangian,
            List<double[]> firstPrices,
            double coarse,
            Consumer<String> progress) {
        this.products = products;
        this.lagrangian = lagrangian;
        this.coarse = coarse;
        this.progress = progress;

        products.forEach(product -> found.add(new ArrayList<>()));
        latest = new Answer[products.size()];
        caps = products.stream().mapToInt(Subproblem::firstCap).toArray();
        probedCaps = caps.clone();
        probedValues = new double[caps.length];
        moves = new double[caps.length];
        firstPrices.forEach(prices -> answer(1, prices));
        // Prices need be no finer than what the next raise of the caps will do to them.
        double roughness = products.stream().allMatch(Subproblem::isLight) ? 0 : FIRST_ROUGHNESS * coarse;
        while (true) {
            priced = settle(roughness);
            double moved = raiseCaps();
            if (moved <= tolerance(probedCaps) && roughness <= coarse) {
                break;
            }
            roughness = Math.min(roughness, moved / 4);
        }
    }

    /** The best mixture of all answers. */
    MixingSolution mix() {
        return MixingSolver.solve(
                IntStream.range(0, caps.length).mapToObj(this::set).toList(), lagrangian.bounds());
    }

    List<Answer> answers(int product) {
        return found.get(product);
    }

    BestResponse again(int product, Answer answer) {
        return solve(product, answer.cap, answer.weights);
    }

    /** The lower bound at the highest caps that were tried; infinite if the limits cannot be met. */
    double lowerBound() {
        return priced.isFeasible() ? Arrays.stream(probedValues).sum() - charge(priced) : Double.POSITIVE_INFINITY;
    }

    /** The highest cap that was tried, for each product that it cuts something off. */
    Map<String, Integer> caps() {
        Map<String, Integer> byProduct = new LinkedHashMap<>();
        IntStream.range(0, caps.length)
                .filter(product -> !products.get(product).isWhole(probedCaps[product]))
                .forEach(product ->
                        byProduct.put(products.get(product).environment().name(), probedCaps[product]));
        return byProduct;
    }

    /** How far the last raise of the caps lowered the bound. */
    double lastMove() {
        return Arrays.stream(moves).sum();
    }

    private MixingSolution settle(double roughness) {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            MixingSolution mix = mix();
            double gain = answer(mix.costWeight(), mix.prices());

            double gap = Math.max(roughness, tolerance(caps) / 2) * scale(mix);
            boolean decided = mix.isFeasible()
                    || Arrays.stream(latest).mapToDouble(answer -> answer.value).sum() > charge(mix);
            if (gain == 0 || (gain <= gap && decided)) {
                return mix;
            }
        }
        throw new OutOfReachException(
                "the prices of its " + Words.count(lagrangian.limits(), "limit") + " do not settle");
    }

    /** Lets each product answer, and returns how much the answers gain on those found before. */
    private double answer(double costWeight, double[] prices) {
        double[] gains = new double[caps.length];
        eachProduct(caps, product -> {
            double[] weights = lagrangian.productTerms().get(product).weights(costWeight, prices);
            if (found.get(product).isEmpty()
                    || latest[product].cap != caps[product]
                    || !Arrays.equals(latest[product].weights, weights)) {
                gains[product] =
                        offer(product, new Answer(weights, caps[product], solve(product, caps[product], weights)));
            }
        });
        return Arrays.stream(gains).sum();
    }

    private double offer(int product, Answer answer) {
        double size = IntStream.range(0, answer.weights.length)
                .mapToDouble(measure -> Math.abs(answer.weights[measure] * answer.measures[measure]))
                .sum();
        double gain = found.get(product).stream()
                        .mapToDouble(old -> Vectors.dot(answer.weights, old.measures))
                        .min()
                        .orElse(Double.POSITIVE_INFINITY)
                - Vectors.dot(answer.weights, answer.measures);
        latest[product] = answer;
        if (gain <= 1e-12 * size) {
            return 0;
        }
        found.get(product).add(answer);
        return gain;
    }

    /** Tries a higher cap for each product, keeps it where the value moves, and returns all moves as shares of cost. */
    private double raiseCaps() {
        double scale = scale(priced);
        Arrays.fill(moves, 0);
        Arrays.setAll(
                probedCaps,
                product -> products.get(product).isWhole(caps[product])
                        ? caps[product]
                        : products.get(product).nextCap(caps[product]));
        if (!products.stream().allMatch(Subproblem::isLight)) {
            progress.accept("Solving with caps of up to "
                    + Arrays.stream(probedCaps).max().orElseThrow());
        }
        double tolerance = tolerance(probedCaps);
        eachProduct(probedCaps, product -> {
            Answer before = latest[product];
            int cap = probedCaps[product];
            probedValues[product] = before.value;
            if (cap > caps[product]) {
                BestResponse response = solve(product, cap, before.weights);
                probedValues[product] = response.value();
                moves[product] = Math.max(0, before.value - response.value());
                if (moves[product] > tolerance * scale / caps.length) {
                    caps[product] = cap;
                    offer(product, new Answer(before.weights, cap, response));
                }
            }
        });
        return lastMove() / scale;
    }

    private double tolerance(int[] atCaps) {
        return IntStream.range(0, atCaps.length)
                        .allMatch(product -> products.get(product).isLight(atCaps[product]))
                ? FINE
                : coarse;
    }

    private BestResponse solve(int product, int cap, double[] weights) {
        return products.get(product)
                .solve(cap, weights, lagrangian.problem().criterion().discount(), coarse / 5);
    }

    /** Runs as many products at once as fit in memory. */
    private void eachProduct(int[] atCaps, IntConsumer work) {
        double bytes = IntStream.range(0, atCaps.length)
                .mapToDouble(product -> products.get(product).bytes(atCaps[product]))
                .max()
                .orElseThrow();
        Parallel.forEach(
                atCaps.length,
                (int) Math.max(1, 0.4 * (double) Runtime.getRuntime().maxMemory() / bytes),
                work);
    }

    private ColumnSet set(int product) {
        ProductTerms terms = lagrangian.productTerms().get(product);
        return new ColumnSet(
                terms.limits(),
                found.get(product).stream()
                        .map(answer -> Column.of(terms, answer.measures))
                        .toList());
    }

    private double charge(MixingSolution mix) {
        return Vectors.dot(mix.prices(), lagrangian.bounds());
    }

    /** What gaps are relative to: the cost, or the charges where there is next to none. */
    private double scale(MixingSolution mix) {
        double[] prices = mix.prices();
        double scale = 0;
        for (int product = 0; product < caps.length; product++) {
            double[] measures = latest[product].measures;
            scale += mix.costWeight() * Math.abs(lagrangian.cost(product).of(measures));
            for (Lagrangian.Term usage : lagrangian.usages(product)) {
                scale += 1e-2 * prices[usage.limit()] * Math.abs(usage.of(measures));
            }
        }
        return Math.max(scale, Double.MIN_NORMAL);
    }
}
