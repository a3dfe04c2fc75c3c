package io.cmdp4j.trainers.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cmdp4j.core.Feature;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.Encoder;
import org.junit.jupiter.api.Test;

class NormalEquationsTest {

    /** A cycle through three states that cost 0, 1 and 5: the mean is 2, and the relative values are 0, 2 and 3. */
    @Test
    void theValuesAreExactEvenIfATermRepeatsAndOneIsZero() {
        double[][] basis = {{0, 0, 0, 0}, {1, 0, 1, 0}, {0, 1, 0, 0}};
        double[] terms = Vectors.of(15, i -> i % 5 == 0 ? 1 : basis[i / 5][i % 5 - 1]);
        double[] differences = Vectors.of(15, i -> i % 5 == 0 ? 1 : terms[i] - terms[(i + 5) % 15]);

        double[][] solution = NormalEquations.solve(terms, differences, new double[] {0, 7, 1, 7, 5, 7}, 3);

        assertThat(Vectors.of(5, term -> solution[term][0]))
                .containsExactly(new double[] {2, 1, 3, 1, 0}, within(1e-4));
        assertThat(Vectors.of(5, term -> solution[term][1]))
                .containsExactly(new double[] {7, 0, 0, 0, 0}, within(1e-4));
    }

    @Test
    void theExpectedBasisFromMomentsIsTheMeanOverIndependentNumbers() {
        Basis basis = Basis.of(new Encoder(Feature.each(2), new double[] {1, -2}, new double[] {0.5, 3}), true, 100);
        double[] powers = basis.newPowers();
        double[] mean = new double[basis.size()];
        for (double[] state : new double[][] {{0, 1}, {0, 3}, {4, 1}, {4, 3}}) {
            basis.powersOf(state, powers);
            basis.add(powers, 0.25, mean, 0);
        }
        double[] expected = new double[basis.size()];

        basis.powersFrom(new double[] {2, 8, 32, 2, 5, 14}, powers);
        basis.add(powers, 1, expected, 0);

        assertThat(expected).hasSize(9).containsExactly(mean, within(1e-9));
    }
}
