package io.cmdp4j.core;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The (s,S) rule: when a level is below s, take the least action that raises it to S. Action {@code a} adds {@code a}
 * packs. The pair may depend on a phase such as the weekday.
 *
 * @param level what is topped up, such as stock plus open orders
 * @param phase which pair applies, counted from 0; an empty sum where there is one pair
 * @param reorderPoints s for each phase
 * @param targets S for each phase
 * @param packSize the units that one step of the action adds
 * @param actionCount the number of actions, which caps the order
 */
public record TopUpRule(
        Feature level, Feature phase, List<Integer> reorderPoints, List<Integer> targets, int packSize, int actionCount)
        implements Policy {
    /** Checks that each phase has both numbers. */
    public TopUpRule {
        reorderPoints = List.copyOf(reorderPoints);
        targets = List.copyOf(targets);
        if (targets.isEmpty() || targets.size() != reorderPoints.size() || packSize < 1 || actionCount < 1) {
            throw new InvalidInputException("An (s,S) rule needs as many s as S, and a pack of 1 or more, but has s = "
                    + reorderPoints + ", S = " + targets + " and a pack of " + packSize + ".");
        }
    }

    @Override
    public double[] probabilities(double[] state) {
        double[] probabilities = new double[actionCount];
        probabilities[act(state, 0)] = 1;
        return probabilities;
    }

    @Override
    public int act(double[] state, double draw) {
        int pair = (int) phase.valueIn(state);
        return packs((int) level.valueIn(state), reorderPoints.get(pair), targets.get(pair));
    }

    @Override
    public Actor actor(int maxStates) {
        int[] below = reorderPoints.stream().mapToInt(Integer::intValue).toArray();
        int[] upTo = targets.stream().mapToInt(Integer::intValue).toArray();
        return (states, random, actions) -> {
            for (int i = 0; i < states.length; i++) {
                int pair = (int) phase.valueIn(states[i]);
                actions[i] = packs((int) level.valueIn(states[i]), below[pair], upTo[pair]);
            }
        };
    }

    private int packs(int current, int reorderPoint, int target) {
        int packs = Math.min(actionCount - 1, (Math.max(0, target - current) + packSize - 1) / packSize);
        // All ones below the reorder point. A branch here is mispredicted about every other period.
        return packs & ((current - reorderPoint) >> 31);
    }

    @Override
    public String toString() {
        if (level.from() == level.to() && reorderPoints.equals(targets)) {
            return targets.stream().map(String::valueOf).collect(Collectors.joining(" ", "always ", ""));
        }
        return IntStream.range(0, targets.size())
                .mapToObj(pair -> "(" + reorderPoints.get(pair) + "," + targets.get(pair) + ")")
                .collect(Collectors.joining(" "));
    }
}
