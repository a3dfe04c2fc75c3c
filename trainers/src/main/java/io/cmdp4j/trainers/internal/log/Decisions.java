package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.BatchPolicy;
import io.cmdp4j.core.internal.Blend;
import io.cmdp4j.nn.internal.ControlPolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a policy may do in a state: its actions, each with its chance. */
final class Decisions {
    /** A policy that draws continuous controls is represented by so many of its draws. */
    private static final int DRAWS = 3;

    private static final int BATCH = 128;

    /** An action, and its chance. */
    @SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
    record Option(double[] action, double chance) {}

    private Decisions() {}

    /** The options in each of some states. Any draws depend on the state alone. */
    static List<List<Option>> of(Policy policy, ActionSpace space, List<double[]> states) {
        if (policy instanceof Blend blend) {
            List<List<Option>> all = Stream.<List<Option>>generate(ArrayList::new)
                    .limit(states.size())
                    .toList();
            for (Mixture.Member member : blend.members().members()) {
                List<List<Option>> own = of(member.policy(), space, states);
                IntStream.range(0, own.size())
                        .forEach(at -> own.get(at)
                                .forEach(option ->
                                        all.get(at).add(new Option(option.action, option.chance * member.weight()))));
            }
            return all;
        }
        boolean greedy = policy instanceof ControlPolicy controls && controls.isGreedy();
        return space.isSingleChoice() && !greedy
                ? states.stream()
                        .map(state -> choices(policy.probabilities(state), space))
                        .toList()
                : drawn(policy, space, states, greedy ? 1 : DRAWS);
    }

    /** A network's chances are floats. What they lack of 1 would act as a discount. */
    private static List<Option> choices(double[] chances, ActionSpace space) {
        double total = Arrays.stream(chances).sum();
        return IntStream.range(0, chances.length)
                .filter(choice -> chances[choice] > 0)
                .mapToObj(choice ->
                        new Option(new double[] {space.controls().get(0).low() + choice}, chances[choice] / total))
                .toList();
    }

    private static List<List<Option>> drawn(Policy policy, ActionSpace space, List<double[]> states, int draws) {
        BatchPolicy.Controller controller = BatchPolicy.controller(policy, BATCH * draws);
        List<List<Option>> all = new ArrayList<>();
        for (int first = 0; first < states.size(); first += BATCH) {
            int count = Math.min(BATCH, states.size() - first);
            double[][] seen = new double[count * draws][];
            RandomGenerator[] streams = new RandomGenerator[seen.length];
            for (int at = 0; at < count; at++) {
                double[] state = states.get(first + at);
                Arrays.fill(seen, at * draws, (at + 1) * draws, state);
                Arrays.fill(
                        streams,
                        at * draws,
                        (at + 1) * draws,
                        RandomStream.of(Arrays.hashCode(state), "decisions", "", 0));
            }
            double[][] actions = new double[seen.length][space.controls().size()];
            controller.act(seen, streams, actions);
            IntStream.range(0, count)
                    .forEach(at -> all.add(Arrays.stream(actions, at * draws, (at + 1) * draws)
                            .map(action -> new Option(action, 1.0 / draws))
                            .toList()));
        }
        return all;
    }
}
