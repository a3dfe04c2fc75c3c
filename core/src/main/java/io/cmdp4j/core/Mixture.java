package io.cmdp4j.core;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * A lottery over policies for one product. One member is drawn at the start and then kept, so every measure of the
 * mixture is the weighted mean of its members' measures. Under the long-run average, taking turns in long stretches
 * comes to the same.
 *
 * @param members the policies, with weights that sum to 1
 */
public record Mixture(List<Member> members) {
    /**
     * A policy and its chance.
     *
     * @param weight the probability of being drawn
     * @param policy the policy
     */
    public record Member(double weight, Policy policy) {}

    /** Checks the weights. */
    public Mixture {
        members = List.copyOf(members);
        double total = members.stream().mapToDouble(Member::weight).sum();
        if (!(Math.abs(total - 1) < 1e-6) || members.stream().anyMatch(member -> member.weight() < 0)) {
            throw new InvalidInputException("A mixture's weights must be 0 or more and sum to 1, but are "
                    + members.stream().map(Member::weight).toList() + ".");
        }
    }

    /** The mixture that always uses one policy. */
    public static Mixture of(Policy policy) {
        return new Mixture(List.of(new Member(1, policy)));
    }

    /** The member that a draw, uniform on [0, 1), selects. */
    public Policy select(double draw) {
        double rest = draw;
        for (Member member : members) {
            rest -= member.weight();
            if (rest < 0) {
                return member.policy();
            }
        }
        return members.get(members.size() - 1).policy();
    }

    /** The member with the largest weight. */
    public Policy likeliest() {
        return Collections.max(members, Comparator.comparingDouble(Member::weight))
                .policy();
    }
}
