package io.cmdp4j.benchmarks.jmh;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** The most multiply-adds that all cores can do: twelve independent sums that never leave their registers. */
@State(Scope.Thread)
@AuxCounters(AuxCounters.Type.OPERATIONS)
public class Peak {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int ROUNDS = 4096;

    public long multiplyAdds;
    private final float[] values = new float[12 + SPECIES.length()];

    @Benchmark
    @Threads(Threads.MAX)
    public void fma() {
        FloatVector factor = FloatVector.broadcast(SPECIES, values[0]);
        FloatVector sum0 = FloatVector.fromArray(SPECIES, values, 0);
        FloatVector sum1 = FloatVector.fromArray(SPECIES, values, 1);
        FloatVector sum2 = FloatVector.fromArray(SPECIES, values, 2);
        FloatVector sum3 = FloatVector.fromArray(SPECIES, values, 3);
        FloatVector sum4 = FloatVector.fromArray(SPECIES, values, 4);
        FloatVector sum5 = FloatVector.fromArray(SPECIES, values, 5);
        FloatVector sum6 = FloatVector.fromArray(SPECIES, values, 6);
        FloatVector sum7 = FloatVector.fromArray(SPECIES, values, 7);
        FloatVector sum8 = FloatVector.fromArray(SPECIES, values, 8);
        FloatVector sum9 = FloatVector.fromArray(SPECIES, values, 9);
        FloatVector sum10 = FloatVector.fromArray(SPECIES, values, 10);
        FloatVector sum11 = FloatVector.fromArray(SPECIES, values, 11);
        for (int round = 0; round < ROUNDS; round++) {
            sum0 = factor.fma(factor, sum0);
            sum1 = factor.fma(factor, sum1);
            sum2 = factor.fma(factor, sum2);
            sum3 = factor.fma(factor, sum3);
            sum4 = factor.fma(factor, sum4);
            sum5 = factor.fma(factor, sum5);
            sum6 = factor.fma(factor, sum6);
            sum7 = factor.fma(factor, sum7);
            sum8 = factor.fma(factor, sum8);
            sum9 = factor.fma(factor, sum9);
            sum10 = factor.fma(factor, sum10);
            sum11 = factor.fma(factor, sum11);
        }
        sum0.add(sum1)
                .add(sum2)
                .add(sum3)
                .add(sum4)
                .add(sum5)
                .add(sum6)
                .add(sum7)
                .add(sum8)
                .add(sum9)
                .add(sum10)
                .add(sum11)
                .intoArray(values, 0);
        multiplyAdds += 12L * ROUNDS * SPECIES.length();
    }
}
