package io.cmdp4j.trainers.internal.exact;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.internal.Blend;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.Bound;
import io.cmdp4j.trainers.Conflict;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.lp.MixingSolution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Solves a problem whose environments list their outcomes, by the route that suits its size. */
public final class ExactSolver {
    /** The relative accuracy, on heavy models, of an optimum and of a bound. */
    private static final double COARSE_OPTIMUM = 1e-4;

    private static final double COARSE_BOUND = 6e-4;
    private static final double AGREEMENT = 1e-8;
    private static final double HAIR = 1e-5;
    private static final double PRICE_BRACKET = 1.15;
    private static final int MOST_CONFLICTS = 6;

    private final Lagrangian lagrangian;
    private final double discount;
    private final List<Subproblem> products;

    /**
     * An optimal policy or, if the limits cannot be met, one that comes closest.
     *
     * @param mixtures each product's policy
     * @param measures each product's measures
     * @param prices each limit's shadow price
     * @param bound the bound that shows it to be optimal
     * @param route how it was found
     */
    public record Optimum(
            List<Mixture> mixtures, List<double[]> measures, List<Double> prices, Bound bound, String route) {}

    /** Builds the models, or throws an {@link OutOfReachException} within seconds. */
    public ExactSolver(Lagrangian lagrangian) {
        this.lagrangian = lagrangian;
        discount = lagrangian.problem().criterion().discount();
        List<Environment> environments = lagrangian.problem().environments();
        products = Parallel.map(
                environments.size(),
                product -> new Subproblem(environments.get(product), ListedModel.BUDGET / environments.size()));
    }

    /** Whether every model is listed whole. */
    public boolean isListed() {
        return products.stream().allMatch(product -> product.listed().isPresent());
    }

    /** Whether solving takes only seconds. */
    public boolean isLight() {
        return products.stream().allMatch(Subproblem::isLight);
    }

    /** The optimum. */
    public Optimum solve(Consumer<String> progress) {
        Optimum optimum = byProgram().orElseGet(() -> byColumns(progress));
        boolean binds = optimum.prices().stream().anyMatch(price -> price > 0);
        return binds && isLight() ? withLeastPrices(optimum) : optimum;
    }

    /**
     * At a kink a whole range of prices is optimal. The one reported is the gain from loosening, which is always
     * finite.
     */
    private Optimum withLeastPrices(Optimum optimum) {
        double[] bounds = lagrangian.bounds();
        double cost = Math.abs(optimum.bound().value());
        double[] slacks = Vectors.of(
                bounds.length,
                limit -> optimum.prices().get(limit) > 0
                        ? -HAIR * (cost > 0 ? cost : 1) / optimum.prices().get(limit)
                        : 0);
        double[] loosened =
                columns(lagrangian.tightened(slacks), description -> {}).mix().prices();
        boolean kink = IntStream.range(0, bounds.length)
                .anyMatch(limit -> loosened[limit] < 0.995 * optimum.prices().get(limit));
        return kink
                ? new Optimum(
                        optimum.mixtures(),
                        optimum.measures(),
                        Vectors.boxed(loosened),
                        optimum.bound(),
                        optimum.route())
                : optimum;
    }

    /** The bound, sooner if it has a guess at the prices. */
    public Bound bound(List<Double> guess, Consumer<String> progress) {
        List<double[]> firstPrices = Stream.of(1 / PRICE_BRACKET, PRICE_BRACKET)
                .map(factor ->
                        Vectors.of(lagrangian.limits(), limit -> guess.isEmpty() ? 0 : factor * guess.get(limit)))
                .toList();
        return bound(new ColumnGeneration(products, lagrangian, firstPrices, COARSE_BOUND, progress));
    }

    /** The limits that cannot be met together, each with the best value that it can reach; none if all can be met. */
    public List<Conflict> conflicts() {
        MixingSolution mix = columns(lagrangian, description -> {}).mix();
        List<Conflict> conflicts = new ArrayList<>();
        double[] weights = mix.prices();
        for (int limit = 0; limit < weights.length && !mix.isFeasible() && conflicts.size() < MOST_CONFLICTS; limit++) {
            if (weights[limit] > 0) {
                Constraint constraint = lagrangian.problem().constraints().get(limit);
                int sign = constraint.isUpper() ? 1 : -1;
                double alone = columns(lagrangian.pursuing(limit, false), description -> {})
                        .lowerBound();
                double beside = columns(lagrangian.pursuing(limit, true), description -> {})
                        .lowerBound();
                conflicts.add(new Conflict(
                        constraint,
                        sign * alone + 0.0,
                        Double.isFinite(beside) ? OptionalDouble.of(sign * beside + 0.0) : OptionalDouble.empty()));
            }
        }
        return conflicts;
    }

    private Optional<Optimum> byProgram() {
        if (!isListed() || lagrangian.problem().criterion().isEpisodic()) {
            return Optional.empty();
        }
        List<ListedModel> models =
                products.stream().map(product -> product.listed().orElseThrow()).toList();
        return OccupationProgram.solve(models, lagrangian).flatMap(solution -> checked(models, solution));
    }

    /** The programme's policy, if from the start it keeps the limits and reaches the bound that its prices give. */
    private Optional<Optimum> checked(List<ListedModel> models, OccupationProgram.Solution solution) {
        double[] prices =
                solution.prices().stream().mapToDouble(Double::doubleValue).toArray();
        double lower = -Vectors.dot(prices, lagrangian.bounds());
        List<Mixture> mixtures = new ArrayList<>();
        List<double[]> measures = new ArrayList<>();
        for (int product = 0; product < models.size(); product++) {
            ListedModel model = models.get(product);
            BestResponse response = products.get(product)
                    .solve(0, lagrangian.productTerms().get(product).weights(1, prices), discount, 0);
            double[] policy = model.conditional(solution.occupations().get(product), model.policy(response.actions()));
            lower += response.value();
            mixtures.add(Mixture.of(model.table(policy)));
            measures.add(new PolicyChain(model, policy, discount).measures());
        }
        Bound bound = new Bound(signed(lower), "", Map.of(), 0);
        boolean optimal = Math.abs(lagrangian.objective(measures) - bound.value()) <= AGREEMENT * Math.abs(lower)
                && Evaluation.exact(lagrangian.problem(), measures).meetsAllLimits();
        return optimal
                ? Optional.of(new Optimum(mixtures, measures, solution.prices(), bound, "linear programme"))
                : Optional.empty();
    }

    private Optimum byColumns(Consumer<String> progress) {
        ColumnGeneration columns = columns(lagrangian, progress);
        MixingSolution mix = columns.mix();
        List<double[]> measures = new ArrayList<>();
        List<Mixture> mixtures = new ArrayList<>();
        for (int product = 0; product < products.size(); product++) {
            double[] sum = new double[lagrangian.problem().measureNames().size()];
            List<Mixture.Member> members = new ArrayList<>();
            for (int column : mix.support(product)) {
                ColumnGeneration.Answer answer = columns.answers(product).get(column);
                Vectors.addScaled(sum, mix.weights(product)[column], answer.measures);
                members.add(new Mixture.Member(
                        mix.weights(product)[column],
                        columns.again(product, answer).table()));
            }
            Mixture mixture = new Mixture(members);
            measures.add(sum);
            mixtures.add(stationary(products.get(product), mixture));
        }
        List<Double> prices = Arrays.stream(mix.prices())
                .map(price -> mix.costWeight() * price)
                .boxed()
                .toList();
        return new Optimum(mixtures, measures, prices, bound(columns), "column generation");
    }

    /** One randomised policy in place of a mixture, unless its members keep to different recurrent classes. */
    private Mixture stationary(Subproblem product, Mixture mixture) {
        if (mixture.members().size() == 1) {
            return mixture;
        }
        try {
            ListedModel model =
                    product.listed().orElseGet(() -> ListedModel.of(product.environment(), new Blend(mixture)));
            double[] occupation = new double[model.pairs()];
            mixture.members()
                    .forEach(member -> Vectors.addScaled(
                            occupation,
                            member.weight(),
                            new PolicyChain(model, model.policy(member.policy()), discount).occupation()));
            double[] measures = model.measures(occupation);
            double[] policy = model.conditional(occupation, model.policy(mixture.likeliest()));
            double[] reached = new PolicyChain(model, policy, discount).measures();
            boolean same = IntStream.range(0, reached.length)
                    .allMatch(i -> Math.abs(reached[i] - measures[i]) <= AGREEMENT * Math.abs(measures[i]));
            return same ? Mixture.of(model.table(policy)) : mixture;
        } catch (OutOfReachException tooLargeOrSlow) {
            return mixture;
        }
    }

    private ColumnGeneration columns(Lagrangian form, Consumer<String> progress) {
        return new ColumnGeneration(products, form, List.of(new double[form.limits()]), COARSE_OPTIMUM, progress);
    }

    private Bound bound(ColumnGeneration columns) {
        Map<String, Integer> caps = columns.caps();
        String level = products.stream()
                .filter(product -> caps.containsKey(product.environment().name()))
                .map(product -> product.caps().level())
                .findFirst()
                .orElse("");
        return new Bound(signed(columns.lowerBound()), level, caps, columns.lastMove());
    }

    private double signed(double cost) {
        return (lagrangian.problem().maximizes() ? -cost : cost) + 0.0;
    }
}
