package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.Network;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The unit in which the network learns each control that is wide or lacks a bound. It follows how far the actions lie
 * from an anchor, and the exploration with it. So a far action is reached by steps that grow, and a small one in a wide
 * range by steps that shrink. A stored policy has it in its weights.
 */
final class ControlScales {
    private static final double LARGEST_LOG = 25;
    /** A unit stays such that the actions lie between so many of it from the anchor. */
    private static final double SMALLEST = 0.25;

    private static final double LARGEST = 0.5;
    /** In the control's own numbers, the least that a bounded one's unit becomes. */
    private static final double FINEST = 4;

    /** And as a share of its range, of which a float holds only so many digits. */
    private static final double FINEST_SHARE = 1e-5;

    private final ActionSpace space;
    /** Each control's output, and the logarithm of its unit. */
    private final int[] outputs;

    private final double[] logs;

    ControlScales(ActionSpace space, double[] units) {
        this.space = space;
        logs = Vectors.of(units.length, control -> Math.log(units[control]));
        outputs = new int[logs.length];
        for (int control = 1; control < logs.length; control++) {
            outputs[control] =
                    outputs[control - 1] + ActionSpace.width(space.controls().get(control - 1));
        }
    }

    /** The output that a change of unit leaves in place: that of the action 0, or of the bound nearest to it. */
    static double anchor(Control control) {
        return !ActionSpace.isBounded(control) || ControlPolicy.reach(control) == 0
                ? 0
                : Vectors.clamp(-ControlPolicy.centre(control) / ControlPolicy.reach(control), -1, 1);
    }

    /** The unit for actions that lie so far from the anchor. */
    static double unitFor(Control control, double size) {
        return Math.exp(allowed(control, Math.log(size / LARGEST)));
    }

    private static double allowed(Control control, double log) {
        return control.whole()
                ? 0
                : ActionSpace.isBounded(control)
                        ? Vectors.clamp(
                                log,
                                Math.min(0, Math.log(Math.max(FINEST_SHARE, FINEST / ControlPolicy.reach(control)))),
                                0)
                        : Vectors.clamp(log, 0, LARGEST_LOG);
    }

    boolean areInUse() {
        return Arrays.stream(logs).anyMatch(log -> log != 0);
    }

    double of(int control) {
        return Math.exp(logs[control]);
    }

    /** A policy's output as the learning network gives it. */
    double learned(int index, double output) {
        double anchor = anchor(space.controls().get(index));
        return logs[index] == 0 ? output : anchor + (output - anchor) / of(index);
    }

    /** An output of the learning network, kept within a control's bounds or so far beyond them. */
    double within(int index, double output, double beyond) {
        Control control = space.controls().get(index);
        double centre = ControlPolicy.centre(control);
        double reach = Math.max(Double.MIN_NORMAL, ControlPolicy.reach(control));
        return Vectors.clamp(
                output,
                learned(index, (control.low() - centre) / reach) - beyond,
                learned(index, (control.high() - centre) / reach) + beyond);
    }

    /**
     * Moves the units toward the size of the learning network's outputs in a round, and the weights so that those stay.
     * No unit gets so small that its control's deviation would be more than the widest.
     */
    void follow(Round round, Network network, double[] deviations, double widest) {
        for (int index = 0; index < logs.length; index++) {
            Control control = space.controls().get(index);
            if (allowed(control, -1) != allowed(control, 1)) {
                int own = index;
                double anchor = anchor(control);
                double[] means = Vectors.of(
                        round.samples, sample -> round.outputs[sample * network.outputStride() + outputs[own]]);
                double[] actions = Vectors.of(means.length, sample -> within(own, means[sample], 0) - anchor);
                double size = Math.sqrt(Vectors.dot(actions, actions) / actions.length);
                double change = Math.log(size / Vectors.clamp(size, SMALLEST, LARGEST));
                double log = allowed(
                        control, logs[index] + Math.max(Math.min(0, Math.log(deviations[index] / widest)), change));
                // Where all means lie far beyond a bound, no draw would tell that a small action is better than none.
                double mean = Vectors.mean(means);
                network.parameters()[bias(network, index)] +=
                        (float) (within(index, mean, deviations[index] / 2) - mean);
                stretch(network, index, Math.exp(logs[index] - log));
                logs[index] = log;
            }
        }
    }

    /** A copy of the learning network that gives the controls in the policy's units. */
    Network applied(Network network) {
        Network copy = network.copy();
        IntStream.range(0, logs.length).forEach(control -> stretch(copy, control, of(control)));
        return copy;
    }

    /** Takes the units of a policy with these deviations, and makes a copy of its network the learning one. */
    void adopt(double[] deviations, double inUnits, Network network) {
        for (int control = 0; control < logs.length; control++) {
            logs[control] = allowed(space.controls().get(control), Math.log(deviations[control] / inUnits));
            stretch(network, control, 1 / of(control));
        }
    }

    private void stretch(Network network, int control, double factor) {
        int last = network.layers() - 1;
        for (int input = 0; input <= network.size(last); input++) {
            network.parameters()[network.row(last, input) + outputs[control]] *= (float) factor;
        }
        network.parameters()[bias(network, control)] +=
                (float) (anchor(space.controls().get(control)) * (1 - factor));
    }

    private int bias(Network network, int control) {
        int last = network.layers() - 1;
        return network.row(last, network.size(last)) + outputs[control];
    }

    void persist(CheckpointStore store) {
        store.keepOrZero("log_scales", logs);
    }
}
