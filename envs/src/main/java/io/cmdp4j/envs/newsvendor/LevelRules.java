package io.cmdp4j.envs.newsvendor;

import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RuleFamily;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The (s,S) rules of a {@link Newsvendor}. The parameters are s and S. */
final class LevelRules implements RuleFamily {
    private static final int GRID = 20;

    private final Newsvendor product;
    private final int lowest;
    private final int highest;

    LevelRules(Newsvendor product) {
        this.product = product;
        lowest = product.terms().get(Newsvendor.MIN_LEVEL);
        highest = product.terms().get(Newsvendor.MAX_LEVEL);
    }

    @Override
    public Policy rule(List<Integer> parameters) {
        return product.rule(parameters.get(0), parameters.get(1));
    }

    @Override
    public List<List<Integer>> starts() {
        Set<List<Integer>> starts = new LinkedHashSet<>();
        for (int upTo = 0; upTo <= GRID; upTo++) {
            for (int below = upTo; below >= 0; below--) {
                starts.add(
                        valid(lowest + (highest - lowest) * below / GRID, lowest + (highest - lowest) * upTo / GRID));
            }
        }
        return List.copyOf(starts);
    }

    @Override
    public List<List<Integer>> neighbours(List<Integer> parameters, int stride) {
        Set<List<Integer>> neighbours = new LinkedHashSet<>();
        for (int move = 0; move < 9; move++) {
            neighbours.add(
                    valid(parameters.get(0) + (move / 3 - 1) * stride, parameters.get(1) + (move % 3 - 1) * stride));
        }
        neighbours.remove(parameters);
        return List.copyOf(neighbours);
    }

    @Override
    public int widestStride() {
        return Integer.highestOneBit(Math.max(2, (highest - lowest) / GRID));
    }

    private List<Integer> valid(int reorderPoint, int target) {
        int upTo = Math.max(lowest, Math.min(highest, target));
        return List.of(Math.max(lowest, Math.min(upTo, reorderPoint)), upTo);
    }
}
