package io.cmdp4j.core.internal;

import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One stationary policy made of several: in every period one of them is drawn afresh, and acts. Unlike a
 * {@link Mixture} it needs no memory, but its measures are not the mean of its members', so it must be evaluated
 * itself.
 *
 * @param members the policies, with their chances
 */
public record Blend(Mixture members) implements Policy {
    /** The blend of some policies; a plain one if there is only one, or all are tables of the same states. */
    public static Policy of(Mixture members) {
        List<Policy> policies =
                members.members().stream().map(Mixture.Member::policy).toList();
        if (policies.size() == 1) {
            return policies.get(0);
        }
        Blend blend = new Blend(members);
        return policies.get(0) instanceof TablePolicy first
                        && policies.stream()
                                .allMatch(policy -> policy instanceof TablePolicy table
                                        && table.states().equals(first.states()))
                ? TablePolicy.of(first.states(), first.actionCount(), blend)
                : blend;
    }

    /** The members of a mixture, with those of any blend in its place. */
    public static Stream<Policy> leaves(Mixture mixture) {
        return mixture.members().stream()
                .map(Mixture.Member::policy)
                .flatMap(policy -> policy instanceof Blend blend ? leaves(blend.members) : Stream.of(policy));
    }

    @Override
    public double[] probabilities(double[] state) {
        List<double[]> rows = members.members().stream()
                .map(member -> member.policy().probabilities(state))
                .toList();
        double[] sum = new double[rows.get(0).length];
        IntStream.range(0, rows.size())
                .forEach(index ->
                        Vectors.addScaled(sum, members.members().get(index).weight(), rows.get(index)));
        return sum;
    }

    @Override
    public double[] controls(double[] state, RandomGenerator random) {
        return members.select(random.nextDouble()).controls(state, random);
    }

    @Override
    public Actor actor(int maxStates) {
        List<Actor> actors = members.members().stream()
                .map(member -> member.policy().actor(maxStates))
                .toList();
        double[] weights =
                members.members().stream().mapToDouble(Mixture.Member::weight).toArray();
        ActionChances lottery =
                new ActionChances(IntStream.range(0, weights.length).toArray(), weights);
        int[][] rows = new int[weights.length][maxStates];
        int[] counts = new int[weights.length];
        int[] own = new int[maxStates];
        return (states, random, actions) -> {
            Arrays.fill(counts, 0);
            for (int row = 0; row < states.length; row++) {
                int member = lottery.draw(random.nextDouble());
                rows[member][counts[member]++] = row;
            }
            for (int member = 0; member < counts.length; member++) {
                int[] places = rows[member];
                double[][] some = new double[counts[member]][];
                Arrays.setAll(some, index -> states[places[index]]);
                if (some.length > 0) {
                    actors.get(member).act(some, random, own);
                }
                for (int index = 0; index < some.length; index++) {
                    actions[places[index]] = own[index];
                }
            }
        };
    }

    @Override
    public String toString() {
        return members.members().stream()
                .map(member -> Words.rounded(100 * member.weight(), 2) + "% " + member.policy())
                .collect(Collectors.joining(", ", "in each period ", ""));
    }
}
