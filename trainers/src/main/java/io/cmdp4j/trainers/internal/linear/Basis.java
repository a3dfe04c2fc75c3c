package io.cmdp4j.trainers.internal.linear;

import io.cmdp4j.core.Feature;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.Encoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Monomials of standardised features, of degree three at most. A term is a product of three entries of an array of
 * powers, so the same code gives its value from a state's powers, and its expectation from independent numbers'
 * moments.
 */
public final class Basis {
    private final Encoder encoder;
    private final List<List<Integer>> terms;
    private final Feature[] features;
    private final double[] means;
    private final double[] factors;
    /** Three for each term: places in the powers, which are 1 and then x, x², x³ of each feature. */
    private final int[] places;

    /** The basis in which each term lists the features that it multiplies, a repeated one once for each power. */
    public Basis(Encoder encoder, List<List<Integer>> terms) {
        this.encoder = encoder;
        this.terms = terms;
        features = encoder.features().toArray(Feature[]::new);
        means = encoder.means();
        factors = encoder.factors();
        places = terms.stream()
                .flatMapToInt(term -> Arrays.stream(Arrays.copyOf(
                        term.stream()
                                .distinct()
                                .mapToInt(feature -> 3 * feature + Collections.frequency(term, feature))
                                .toArray(),
                        3)))
                .toArray();
    }

    /** The quadratic terms, and for a cubic basis the cubes and, while they are few, all others of degree three. */
    static Basis of(Encoder encoder, boolean cubic, int mostTerms) {
        List<Feature> features = encoder.features();
        List<List<Integer>> all = new ArrayList<>();
        IntStream.range(0, features.size()).forEach(first -> all.add(List.of(first)));
        for (int index = 0;
                index < all.size() && all.get(index).size() < (cubic ? 3 : 2) && all.size() < 100 * mostTerms;
                index++) {
            List<Integer> shorter = all.get(index);
            Feature last = features.get(shorter.get(shorter.size() - 1));
            for (int feature = shorter.get(shorter.size() - 1); feature < features.size(); feature++) {
                // Two indicators of one category multiply to the first or to 0.
                if (last.indicates().isEmpty()
                        || features.get(feature).indicates().isEmpty()
                        || last.from() != features.get(feature).from()) {
                    all.add(Stream.concat(shorter.stream(), Stream.of(feature)).toList());
                }
            }
        }
        return new Basis(
                encoder,
                all.stream()
                        .filter(term -> all.size() <= mostTerms
                                || term.size() < 3
                                || term.get(0).equals(term.get(2)))
                        .toList());
    }

    /** How features are standardised. */
    public Encoder encoder() {
        return encoder;
    }

    /** Each term's features. */
    public List<List<Integer>> terms() {
        return terms;
    }

    int size() {
        return terms.size();
    }

    double[] newPowers() {
        return Vectors.of(1 + 3 * features.length, place -> 1);
    }

    void powersOf(double[] state, double[] powers) {
        for (int i = 0; i < features.length; i++) {
            double value = (features[i].valueIn(state) - means[i]) * factors[i];
            powers[3 * i + 1] = value;
            powers[3 * i + 2] = value * value;
            powers[3 * i + 3] = value * value * value;
        }
    }

    /** The expected powers, from the moments of the state's numbers, which must be the features. */
    void powersFrom(double[] moments, double[] powers) {
        for (int i = 0; i < features.length; i++) {
            double mean = means[i];
            double factor = factors[i];
            double first = moments[3 * i];
            double second = moments[3 * i + 1];
            powers[3 * i + 1] = factor * (first - mean);
            powers[3 * i + 2] = factor * factor * (second - mean * (2 * first - mean));
            powers[3 * i + 3] =
                    factor * factor * factor * (moments[3 * i + 2] - mean * (3 * second - mean * (3 * first - mean)));
        }
    }

    /** Σ weight·term. */
    double dot(double[] powers, double[] weights) {
        double sum = 0;
        for (int term = 0; term < weights.length; term++) {
            sum += weights[term]
                    * powers[places[3 * term]]
                    * powers[places[3 * term + 1]]
                    * powers[places[3 * term + 2]];
        }
        return sum;
    }

    /** Adds each term, times a share, to a row that begins at an index. */
    void add(double[] powers, double share, double[] row, int from) {
        for (int term = 0; 3 * term < places.length; term++) {
            row[from + term] +=
                    share * powers[places[3 * term]] * powers[places[3 * term + 1]] * powers[places[3 * term + 2]];
        }
    }
}
