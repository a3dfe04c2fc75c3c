package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.NamedRule;
import io.cmdp4j.core.internal.Sample;
import io.cmdp4j.core.internal.SimulatorRule;
import io.cmdp4j.core.internal.StateIndex;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.replay.Evidence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.ojalgo.matrix.decomposition.LU;
import org.ojalgo.matrix.store.PhysicalStore;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.matrix.store.RawStore;

/**
 * Estimates a policy's measures from some rows of a log, by least-squares temporal differences (LSTD-Q) on their
 * {@link Cells}. With φ a row's terms and φ′ those of the policy's action in the next state, A = Σ φ(φ − γφ′)ᵀ, the
 * values are θ = A⁻¹·Σ φ·measure, and the figure is μᵀθ, where μ are the terms at the start. A row moves that figure by
 * μᵀA⁻¹φ times its TD error, and the sums of this over stretches of rows give the interval.
 */
final class Estimator implements Evidence {
    /** In place of a discount of 1. The long-run average is its limit, and it keeps A regular. */
    private static final double NEARLY_ONE = 1 - 1e-6;
    /**
     * What is added for each slope, as a share of its cell's rows, until no more than a share of the time that is spent
     * in cells is impossible.
     */
    private static final double[] RIDGES = {1e-4, 0.05, 0.5, 1e6};

    private static final double IMPOSSIBLE_SHARE = 0.05;
    private static final double ROUNDING = 1e-12;
    /** An event that is expected so many times fails to show with a chance of 2.5%. */
    private static final double UNSEEN_EVENTS = 3.7;

    /** A decision without evidence may be off by a measure's range and so many of its usual TD errors. */
    private static final double DOUBTED_ERRORS = 3;

    static {
        System.getProperties().putIfAbsent("shut.up.ojAlgo", "true");
    }

    final Cells cells;
    private final LogParts log;
    private final int[] rows;
    private final int[] starts;
    private final int measures;
    private final double discount;
    /** From a sum of values to a figure. */
    private final double scale;

    private final List<Terms> taken;
    /** The different states with their ages, and the place among them of each start and of each row's next state. */
    private final StateIndex states;

    private final int[] firsts;
    private final int[] nexts;
    private final double[] eventSizes;

    Estimator(LogParts log, int[] rows, int mostTerms, boolean quadratic) {
        this.log = log;
        this.rows = rows;
        starts = log.starts(rows);
        measures = log.layout.measureNames().size() + (log.criterion.isEpisodic() ? 1 : 0);
        discount = Math.min(NEARLY_ONE, log.criterion.discount());
        scale = log.criterion.isEpisodic() ? 1 : 1 - discount;
        List<double[]> points = Arrays.stream(rows)
                .mapToObj(row -> Vectors.joined(situation(row), log.rows.action(row)))
                .toList();
        List<String> names = log.layout.stateNames();
        boolean[] unordered = new boolean[points.get(0).length];
        for (int at = 0; at < unordered.length; at++) {
            unordered[at] = at < names.size()
                    ? log.layout.isCategory(at)
                    : at > names.size()
                            && log.layout.controls().get(at - names.size() - 1).whole();
        }
        cells = new Cells(points, unordered, mostTerms, quadratic);
        taken = Arrays.stream(rows).mapToObj(this::ownTerms).toList();
        states = new StateIndex(names.size() + 1);
        firsts = Arrays.stream(starts).map(row -> states.add(situation(row))).toArray();
        nexts = Arrays.stream(rows)
                .map(this::next)
                .map(row -> row < 0 ? -1 : states.add(situation(row)))
                .toArray();
        eventSizes = Vectors.of(measures, this::eventSize);
    }

    /** What chance may add to a measure in a row: its range, 1 if it is always 0, and 0 if the cell settles it. */
    private double eventSize(int measure) {
        double[] given = column(measure);
        DoubleSummaryStatistics range = Arrays.stream(given).summaryStatistics();
        Map<Integer, Double> byCell = new HashMap<>();
        boolean settled = IntStream.range(0, rows.length)
                .allMatch(at -> byCell.computeIfAbsent(taken.get(at).places()[0], cell -> given[at]) == given[at]);
        return range.getMin() == 0 && range.getMax() == 0 ? 1 : settled ? 0 : range.getMax() - range.getMin();
    }

    /** The long-run average goes on into the next episode. */
    private int next(int row) {
        int next = log.rows.next(row);
        return next < 0 && log.criterion.isAverage() ? (row + 1) % log.rows.size() : next;
    }

    private double[] situation(int row) {
        return Vectors.joined(log.rows.state(row), new double[] {log.timed ? log.rows.age(row) : 0});
    }

    @Override
    public double strain(int row, double[] action) {
        double[] point = Vectors.joined(situation(row), action);
        return cells.of(point).strain(point);
    }

    private Terms ownTerms(int row) {
        return terms(situation(row), List.of(new Decisions.Option(log.rows.action(row), 1)));
    }

    private Terms terms(double[] situation, List<Decisions.Option> options) {
        Map<Cell, double[]> byCell = new LinkedHashMap<>();
        double unsupported = 0;
        for (Decisions.Option option : options) {
            double[] point = Vectors.joined(situation, option.action());
            Cell cell = cells.of(point);
            unsupported += cell.strain(point) > 1 ? option.chance() : 0;
            Vectors.addScaled(
                    byCell.computeIfAbsent(cell, any -> new double[cell.terms()]), option.chance(), cell.terms(point));
        }
        int[] places = new int[byCell.keySet().stream().mapToInt(Cell::terms).sum()];
        double[] values = new double[places.length];
        int count = 0;
        for (Map.Entry<Cell, double[]> own : byCell.entrySet()) {
            for (int term = 0; term < own.getValue().length; term++) {
                places[count] = own.getKey().first + term;
                values[count++] = own.getValue()[term];
            }
        }
        return new Terms(places, values, unsupported);
    }

    /** Draws rows as often as the policy of an estimate would get to their like. */
    ToIntFunction<RandomStream> visits(PolicyEstimate found) {
        double[] sums = Vectors.of(rows.length, at -> Math.max(0, found.weights()[at]));
        IntStream.range(1, sums.length).forEach(at -> sums[at] += sums[at - 1]);
        return random -> {
            int at = Arrays.binarySearch(sums, random.nextDouble() * sums[sums.length - 1]);
            return rows[Math.min(rows.length - 1, at < 0 ? -at - 1 : at)];
        };
    }

    /** How much each measure varies from row to row, in the units of a figure. */
    double[] spreads() {
        double periods = log.criterion.isEpisodic() ? rows.length / (double) starts.length : 1;
        return Vectors.of(measures, measure -> periods * Vectors.deviation(column(measure)));
    }

    private double[] column(int measure) {
        return Vectors.of(rows.length, at -> log.rows.measure(rows[at], measure));
    }

    PolicyEstimate estimate(Policy policy) {
        if (policy instanceof SimulatorRule
                || (policy instanceof NamedRule named && named.rule() instanceof SimulatorRule)) {
            return solve(at -> ownTerms(starts[at]), at -> nexts[at] < 0 ? Terms.NONE : ownTerms(next(rows[at])), true);
        }
        List<List<Decisions.Option>> options = Decisions.of(
                policy,
                log.layout.space(),
                IntStream.range(0, states.size())
                        .mapToObj(at -> Arrays.copyOf(
                                states.state(at), log.layout.stateNames().size()))
                        .toList());
        List<Terms> byState = IntStream.range(0, states.size())
                .mapToObj(at -> terms(states.state(at), options.get(at)))
                .toList();
        return solve(at -> byState.get(firsts[at]), at -> nexts[at] < 0 ? Terms.NONE : byState.get(nexts[at]), false);
    }

    private PolicyEstimate solve(IntFunction<Terms> ofStart, IntFunction<Terms> afterRow, boolean isTheLogs) {
        List<Terms> first = IntStream.range(0, starts.length).mapToObj(ofStart).toList();
        List<Terms> later = IntStream.range(0, rows.length).mapToObj(afterRow).toList();
        int size = cells.terms();
        double[][] matrix = new double[size][size];
        for (int at = 0; at < rows.length; at++) {
            Terms own = taken.get(at);
            for (int term = 0; term < own.places().length; term++) {
                own.addTo(matrix[own.places()[term]], own.values()[term]);
                later.get(at).addTo(matrix[own.places()[term]], -discount * own.values()[term]);
            }
        }
        double[] start = new double[size];
        first.forEach(terms -> terms.addTo(start, scale / starts.length));
        List<Solution> tried = steadied(matrix, start, !isTheLogs && log.criterion.isEpisodic() && !log.timed);
        Solution solution = tried.get(tried.size() - 1);
        double[] weights = solution.weights;
        double unsupported = isTheLogs
                ? 0
                : scale
                                * first.stream()
                                        .mapToDouble(Terms::unsupported)
                                        .average()
                                        .orElseThrow()
                        + IntStream.range(0, rows.length)
                                .mapToDouble(at -> Math.abs(weights[at])
                                        * discount
                                        * later.get(at).unsupported())
                                .sum();
        double usualWeight = Vectors.dot(weights, weights)
                / Arrays.stream(weights).map(Math::abs).sum();
        PolicyEstimate found = new PolicyEstimate(
                new double[measures],
                new double[Sample.REPLICATES][measures],
                new double[measures],
                Vectors.of(measures, measure -> UNSEEN_EVENTS * eventSizes[measure] * usualWeight),
                Math.min(1, unsupported / Arrays.stream(weights).map(Math::abs).sum()),
                weights);
        for (int measure = 0; measure < measures; measure++) {
            double[] given = column(measure);
            double[] sums = new double[size];
            IntStream.range(0, rows.length).forEach(at -> taken.get(at).addTo(sums, given[at]));
            Values values = solution.values.apply(sums);
            double[] errors = Vectors.of(
                    rows.length,
                    at -> given[at]
                            + discount * later.get(at).dot(values.after)
                            - taken.get(at).dot(values.before));
            DoubleSummaryStatistics range = Arrays.stream(given).summaryStatistics();
            found.means()[measure] = Vectors.dot(start, values.first);
            double heldBack = Math.abs(Vectors.dot(weights, given) - Vectors.dot(tried.get(0).weights, given));
            double largest = Math.max(-range.getMin(), range.getMax());
            found.doubts()[measure] = Math.min(heldBack, longest() * largest)
                    + unsupported
                            * (Math.max(range.getMax() - range.getMin(), eventSizes[measure])
                                    + DOUBTED_ERRORS * Vectors.deviation(errors));
            spread(Vectors.of(rows.length, at -> weights[at] * errors[at]), found.errors(), measure);
            double mean = found.means()[measure];
            spread(
                    Vectors.of(starts.length, at -> (scale * first.get(at).dot(values.first) - mean) / starts.length),
                    found.errors(),
                    measure);
            dropRounding(found, measure, ROUNDING * largest);
        }
        return found;
    }

    /** What a policy never incurs must come out as exactly 0, or a limit of 0 could not be shown. */
    private static void dropRounding(PolicyEstimate found, int measure, double size) {
        if (Math.abs(found.means()[measure]) + found.doubts()[measure] <= size
                && Arrays.stream(found.errors()).allMatch(moves -> Math.abs(moves[measure]) <= size)) {
            found.means()[measure] = 0;
            found.doubts()[measure] = 0;
            Arrays.stream(found.errors()).forEach(moves -> moves[measure] = 0);
        }
    }

    /**
     * The values of a measure from Σ φ·measure, and the weight of each row in the figure: how much more often the
     * policy gets there than the log.
     */
    @SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
    private record Solution(Function<double[], Values> values, double[] weights) {}

    /**
     * The θ of an episode's first period, and those before and after a usual one. Only a time limit makes them differ.
     */
    @SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
    record Values(double[] first, double[] before, double[] after) {}

    /**
     * Slopes that are carried beyond their rows can feed on themselves, which shows in impossible weights. They are
     * then held back, at last altogether. Without them the cells are a Markov chain, whose figures lie among the rows'
     * own. Returns each try, of which the last counts.
     */
    private List<Solution> steadied(double[][] matrix, double[] start, boolean cutsOff) {
        double[] diagonal = cells.sizes(true);
        double[] slopes = cells.sizes(false);
        List<Solution> tried = new ArrayList<>();
        for (int attempt = 0; ; attempt++) {
            for (int term = 0; term < slopes.length; term++) {
                matrix[term][term] += RIDGES[attempt] * slopes[term];
                diagonal[term] += RIDGES[attempt] * slopes[term];
            }
            Solution solution = (cutsOff
                            ? EpisodeCutOff.of(matrix, diagonal, start, log.criterion.timeLimit())
                            : Optional.<EpisodeCutOff>empty())
                    .map(cutOff -> new Solution(cutOff::values, weights(cutOff.influence)))
                    .orElseGet(() -> unending(matrix, start));
            tried.add(solution);
            if (attempt == RIDGES.length - 1 || isPossible(solution.weights)) {
                return tried;
            }
        }
    }

    /**
     * A cell's weights add up to the time that is spent in it, which cannot be negative, nor more than all there is.
     */
    private boolean isPossible(double[] weights) {
        double[] times = new double[cells.terms()];
        IntStream.range(0, rows.length).forEach(at -> times[taken.get(at).places()[0]] += weights[at]);
        double total = Arrays.stream(times).sum();
        return Arrays.stream(times).map(time -> Math.max(0, -time)).sum() <= IMPOSSIBLE_SHARE * total
                && total <= (1 + IMPOSSIBLE_SHARE) * longest();
    }

    /** The most periods that a figure adds up. */
    private int longest() {
        return log.criterion.isEpisodic() ? log.criterion.timeLimit() : 1;
    }

    private Solution unending(double[][] matrix, double[] start) {
        LU<Double> solver = LU.R064.make(matrix.length, matrix.length);
        solver.decompose(R064Store.FACTORY.copy(RawStore.wrap(matrix)));
        return new Solution(
                sums -> {
                    double[] values = solved(sums, solver::ftran);
                    return new Values(values, values, values);
                },
                weights(solved(start, solver::btran)));
    }

    private double[] weights(double[] influence) {
        return Vectors.of(rows.length, at -> taken.get(at).dot(influence));
    }

    /** Adds what each of some rows moves a measure's figure by to the stretch that it lies in. */
    private static void spread(double[] moves, double[][] errors, int measure) {
        for (int at = 0; at < moves.length; at++) {
            errors[(int) ((long) at * errors.length / moves.length)][measure] += errors.length * moves[at];
        }
    }

    private static double[] solved(double[] right, Consumer<PhysicalStore<Double>> solver) {
        PhysicalStore<Double> column = R064Store.FACTORY.column(right);
        solver.accept(column);
        return column.toRawCopy1D();
    }
}
