package io.cmdp4j.trainers.internal.linear;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.StratifiedDraws;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.trainers.internal.lagrangian.MeasureEstimate;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** One round's samples, as the rows of LSTD's {@link NormalEquations}. */
final class Transitions {
    private final Environment environment;
    private final Basis basis;
    private final double discount;
    private final int samples;
    private final int measureCount;
    private final double[] terms;
    private final double[] differences;
    private final double[] measures;

    Transitions(Environment environment, Basis basis, double discount, int samples) {
        this.environment = environment;
        this.basis = basis;
        this.discount = discount;
        this.samples = samples;
        measureCount = environment.measureNames().size();
        terms = new double[samples * (1 + basis.size())];
        differences = new double[terms.length];
        measures = new double[samples * measureCount];
    }

    /** Takes one thread's states and actions, into the rows from the first on. */
    ObjIntConsumer<double[]> recorder(int first, RandomStream random) {
        // Fresh draws for each sample, so that the policy's own scenarios do not bias its value.
        double[][] draws =
                new double[environment.forecast().isPresent() ? 0 : StratifiedDraws.TEAM][environment.drawCount()];
        Lookahead lookahead = new Lookahead(environment, basis, draws);
        AtomicInteger next = new AtomicInteger(first);
        return (state, action) -> {
            int sample = next.getAndIncrement();
            int row = sample * (1 + basis.size());
            terms[row] = 1;
            basis.powersOf(state, lookahead.powers);
            basis.add(lookahead.powers, 1, terms, row + 1);
            System.arraycopy(terms, row, differences, row, 1 + basis.size());
            if (draws.length > 0) {
                StratifiedDraws.fill(random, draws, 0);
            }
            for (int index = 0; index < lookahead.cases(); index++) {
                lookahead.see(state, action, index);
                basis.add(lookahead.powers, -discount / lookahead.cases(), differences, row + 1);
                for (int measure = 0; measure < measureCount; measure++) {
                    measures[sample * measureCount + measure] += lookahead.measures[measure] / lookahead.cases();
                }
            }
        };
    }

    double[][] solve() {
        return NormalEquations.solve(terms, differences, measures, samples);
    }

    /** Each sample's Σ weight·measure. */
    double[] weighted(double[] weights) {
        double[] sums = new double[samples];
        IntStream.range(0, measureCount).forEach(measure -> Vectors.addScaled(sums, weights[measure], column(measure)));
        return sums;
    }

    /** The measures over the first so many samples. */
    MeasureEstimate estimate(int count) {
        List<double[]> columns = IntStream.range(0, measureCount)
                .mapToObj(measure -> Arrays.copyOf(column(measure), count))
                .toList();
        return new MeasureEstimate(
                columns.stream().mapToDouble(Vectors::mean).toArray(),
                columns.stream().mapToDouble(Vectors::deviation).toArray());
    }

    private double[] column(int measure) {
        return Vectors.of(samples, sample -> measures[sample * measureCount + measure]);
    }
}
