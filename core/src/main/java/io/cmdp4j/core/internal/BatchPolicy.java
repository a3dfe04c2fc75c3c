package io.cmdp4j.core.internal;

import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** A policy whose actions are several numbers, for the copies of a simulator. */
public interface BatchPolicy extends Policy {
    /** Acts in many states at once. It may keep buffers, so it belongs to one thread. */
    interface Controller {
        /** Writes an action for each state, drawing from that row's stream. */
        void act(double[][] states, RandomGenerator[] streams, double[][] actions);
    }

    /** A controller for so many states. */
    Controller controller(int states);

    /** A controller of any policy. */
    static Controller controller(Policy policy, int count) {
        if (policy instanceof BatchPolicy own) {
            return own.controller(count);
        }
        if (!(policy instanceof Blend blend)) {
            return (states, streams, actions) ->
                    Arrays.setAll(actions, row -> policy.controls(states[row], streams[row]));
        }
        List<Policy> members =
                blend.members().members().stream().map(Mixture.Member::policy).toList();
        List<Controller> controllers =
                members.stream().map(member -> controller(member, count)).toList();
        return (states, streams, actions) -> {
            double[][][] wanted = new double[members.size()][count][actions[0].length];
            IntStream.range(0, wanted.length)
                    .forEach(member -> controllers.get(member).act(states, streams, wanted[member]));
            Arrays.setAll(
                    actions, row -> wanted[members.indexOf(blend.members().select(streams[row].nextDouble()))][row]);
        };
    }
}
