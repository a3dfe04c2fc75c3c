package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.BatchPolicy;
import io.cmdp4j.core.internal.Blend;
import io.cmdp4j.nn.internal.ControlPolicy;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** What a policy may do in a state: its actions, each with its chance. */
final class Decisions {
    /** A policy that draws continuous controls is represented by so many of its draws. */
    private static final int DRAWS = 3;

    /** An action, and its chance. */
    @SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
    record Option(double[] action, double chance) {}

    private Decisions() {}

    /** One thread's means to get the options in a state. Any draws depend on the state alone. */
    static Function<double[], List<Option>> of(Policy policy, ActionSpace space) {
        if (policy instanceof Blend blend) {
            List<Mixture.Member> members = blend.members().members();
            List<Function<double[], List<Option>>> own =
                    members.stream().map(member -> of(member.policy(), space)).toList();
            return state -> IntStream.range(0, own.size())
                    .boxed()
                    .flatMap(member -> own.get(member).apply(state).stream()
                            .map(option -> new Option(
                                    option.action,
                                    option.chance * members.get(member).weight())))
                    .toList();
        }
        if (space.isSingleChoice()) {
            return state -> {
                double[] chances = policy.probabilities(state);
                return IntStream.range(0, chances.length)
                        .filter(choice -> chances[choice] > 0)
                        .mapToObj(choice ->
                                new Option(new double[] {space.controls().get(0).low() + choice}, chances[choice]))
                        .toList();
            };
        }
        int draws = policy instanceof ControlPolicy controls && controls.isGreedy() ? 1 : DRAWS;
        BatchPolicy.Controller controller = BatchPolicy.controller(policy, draws);
        return state -> {
            double[][] states = new double[draws][];
            RandomGenerator[] streams = new RandomGenerator[draws];
            Arrays.fill(states, state);
            Arrays.fill(streams, RandomStream.of(Arrays.hashCode(state), "decisions", "", 0));
            double[][] actions = new double[draws][space.controls().size()];
            controller.act(states, streams, actions);
            return Arrays.stream(actions)
                    .map(action -> new Option(action, 1.0 / draws))
                    .toList();
        };
    }
}
