package io.cmdp4j.core;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import java.util.Arrays;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a distribution from text. An error's message continues the sentence "demand is …, but". */
final class DistributionSyntax {
    private static final int LARGEST_VALUE = 1_000_000;
    private static final double NEGLIGIBLE_TAIL = 1e-12;
    /** Lets three thirds be written 0.333 each. */
    private static final double SUM_TOLERANCE = 1.001e-3;

    private static final Pattern UNIFORM = Pattern.compile("uniform (\\S+?) ?\\.\\. ?(\\S+)");
    private static final Pattern BY_MEAN = Pattern.compile("(poisson|geometric) (\\S+)");
    private static final Pattern NEGATIVE_BINOMIAL = Pattern.compile("negative_binomial (\\S+) (\\S+)");

    private DistributionSyntax() {}

    static Distribution read(String written) {
        String text = written.strip().toLowerCase(Locale.ROOT).replaceAll("\\s+", " ");
        return new Distribution(weights(text), text);
    }

    private static double[] weights(String text) {
        if (text.contains(" of ")) {
            return mixed(text);
        }
        if (text.contains("=")) {
            return listed(text.replaceAll(" ?= ?", "="));
        }
        Matcher uniform = UNIFORM.matcher(text);
        if (uniform.matches()) {
            return uniform(whole(uniform.group(1)), whole(uniform.group(2)));
        }
        Matcher byMean = BY_MEAN.matcher(text);
        if (byMean.matches()) {
            double mean = number(byMean.group(2));
            return counts(mean, byMean.group(1).equals("poisson") ? mean : mean * (1 + mean));
        }
        Matcher negativeBinomial = NEGATIVE_BINOMIAL.matcher(text);
        if (negativeBinomial.matches()) {
            double mean = number(negativeBinomial.group(1));
            double deviation = number(negativeBinomial.group(2));
            if (deviation * deviation < mean) {
                throw new InvalidInputException("its standard deviation must be at least the root of its mean, "
                        + Words.rounded(Math.sqrt(mean), 4) + ". For a steadier quantity, list the probabilities");
            }
            return counts(mean, deviation * deviation);
        }
        if (Words.parseNumber(text).isPresent()) {
            return uniform(whole(text), whole(text));
        }
        throw new InvalidInputException("must be a distribution such as 3, uniform 1..10, poisson 5, geometric 5, "
                + "negative_binomial 5 3 or 0=0.2 1=0.5 2=0.3");
    }

    private static double[] uniform(int low, int high) {
        if (low > high) {
            throw new InvalidInputException("the smaller end must come first");
        }
        double[] weights = new double[high + 1];
        Arrays.fill(weights, low, high + 1, 1);
        return weights;
    }

    private static double[] listed(String text) {
        TreeMap<Integer, Double> listed = new TreeMap<>();
        for (String pair : text.split(",? ", -1)) {
            String[] parts = pair.split("=", -1);
            if (parts.length != 2) {
                throw new InvalidInputException(pair + " must be written value=probability");
            }
            if (listed.put(whole(parts[0]), number(parts[1])) != null) {
                throw new InvalidInputException("it lists " + parts[0] + " twice. List each value once");
            }
        }
        double[] weights = new double[listed.lastKey() + 1];
        listed.forEach((value, probability) -> weights[value] = probability);
        double total = Arrays.stream(weights).sum();
        if (Math.abs(total - 1) > SUM_TOLERANCE) {
            throw new InvalidInputException(
                    "its probabilities sum to " + Words.rounded(total, 6) + ". Make them sum to 1");
        }
        return weights;
    }

    /**
     * The negative binomial with this mean and variance, of which the Poisson and the geometric are cases. Its shape
     * need not be whole. With p = mean / variance, P(k + 1) / P(k) = (mean·p + k·(1 − p)) / (k + 1).
     */
    private static double[] counts(double mean, double variance) {
        if (mean == 0) {
            return new double[] {1};
        }
        double p = mean / variance;
        IntToDoubleFunction ratio = k -> (mean * p + k * (1 - p)) / (k + 1);
        int centre = fitting(mean);
        double[] weights = new double[centre + 64];
        weights[centre] = 1;
        double total = 1;
        for (int k = centre; k > 0; k--) {
            weights[k - 1] = weights[k] / ratio.applyAsDouble(k - 1);
            total += weights[k - 1];
        }
        for (int k = centre; weights[k] > NEGLIGIBLE_TAIL * total * Math.min(p, 1 - ratio.applyAsDouble(k)); k++) {
            if (fitting(k + 1) == weights.length) {
                weights = Arrays.copyOf(weights, 2 * weights.length);
            }
            weights[k + 1] = weights[k] * ratio.applyAsDouble(k);
            total += weights[k + 1];
        }
        return weights;
    }

    private static double number(String text) {
        double value = Words.parseNumber(text).orElse(-1);
        if (value < 0) {
            throw new InvalidInputException(text + " must be a number, 0 or more");
        }
        return value;
    }

    private static int whole(String text) {
        double value = number(text);
        if (value != Math.rint(value)) {
            throw new InvalidInputException(text + " must be a whole number. For a mean, write poisson " + text);
        }
        return fitting(value);
    }

    private static int fitting(double value) {
        if (value > LARGEST_VALUE) {
            throw new InvalidInputException("its values may not exceed " + LARGEST_VALUE + ". Count in larger units");
        }
        return (int) value;
    }

    /** "0.8 of poisson 5 and 0.2 of 0". */
    private static double[] mixed(String text) {
        double[] weights = new double[0];
        double total = 0;
        for (String part : text.split(" and ", -1)) {
            String[] sides = part.split(" of ", -1);
            if (sides.length != 2) {
                throw new InvalidInputException(
                        Words.shortened(part) + " must be a share of a distribution, as in 0.8 of poisson 5");
            }
            double[] own = weights(sides[1]);
            weights = Arrays.copyOf(weights, Math.max(weights.length, own.length));
            Vectors.addScaled(weights, number(sides[0]) / Arrays.stream(own).sum(), Arrays.copyOf(own, weights.length));
            total += number(sides[0]);
        }
        if (Math.abs(total - 1) > SUM_TOLERANCE) {
            throw new InvalidInputException("its shares sum to " + Words.rounded(total, 6) + ". Make them sum to 1");
        }
        return weights;
    }
}
