package io.cmdp4j.nn.internal;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.BatchPolicy;
import io.cmdp4j.core.internal.Blend;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A network that sets several controls, each by itself. A choice has a logit for each value. A continuous control has a
 * normal distribution around the output, in units in which its range runs from −1 to 1, and is cut off there.
 */
public final class ControlPolicy implements BatchPolicy {
    /** An input counts as so many standard deviations at most. */
    public static final float LARGEST_INPUT = 10;

    private final Encoder encoder;
    private final Network network;
    private final ActionSpace space;
    private final double[] deviations;
    private final boolean greedy;

    /** A policy with a deviation for each control. If it is greedy, it takes the likeliest action. */
    public ControlPolicy(Encoder encoder, Network network, ActionSpace space, double[] deviations, boolean greedy) {
        this.encoder = encoder;
        this.network = network;
        this.space = space;
        this.deviations = deviations.clone();
        this.greedy = greedy;
    }

    /** The space of a policy that is one of these, or a blend of them. */
    public static Optional<ActionSpace> spaceOf(Policy policy) {
        return Blend.leaves(Mixture.of(policy)).findFirst().orElseThrow() instanceof ControlPolicy first
                ? Optional.of(first.space)
                : Optional.empty();
    }

    /** The same, greedy or randomised. */
    public ControlPolicy greedy(boolean isGreedy) {
        return new ControlPolicy(encoder, network, space, deviations, isGreedy);
    }

    /** How it sees a state. */
    public Encoder encoder() {
        return encoder;
    }

    /** The network. */
    public Network network() {
        return network;
    }

    /** Its actions. */
    public ActionSpace space() {
        return space;
    }

    /** Each control's standard deviation; that of a choice means nothing. */
    public double[] deviations() {
        return deviations.clone();
    }

    /** Whether it always takes the likeliest action. */
    public boolean isGreedy() {
        return greedy;
    }

    /** The value of a continuous control at 0. */
    public static double centre(Control control) {
        return ActionSpace.isBounded(control)
                ? (control.low() + control.high()) / 2
                : Math.max(control.low() + 1, Math.min(control.high() - 1, 0));
    }

    /** What it changes by from there to 1. */
    public static double reach(Control control) {
        return ActionSpace.isBounded(control) ? (control.high() - control.low()) / 2 : 1;
    }

    /** The output that gives a continuous control this value. */
    public static double output(Control control, double value) {
        return reach(control) == 0 ? 0 : (value - centre(control)) / reach(control);
    }

    /** Writes the inputs for a state as a row of the array. */
    public void encode(double[] state, float[] inputs, int row) {
        encoder.encode(state, inputs, row);
        for (int at = row * encoder.size(); at < (row + 1) * encoder.size(); at++) {
            inputs[at] = Math.max(-LARGEST_INPUT, Math.min(LARGEST_INPUT, inputs[at]));
        }
    }

    /**
     * Draws an action from a row of outputs. It also writes what was drawn: for each continuous control its standard
     * normal draw, and for each choice the probabilities, less 1 at the one that was taken.
     */
    public void draw(
            double[] state, float[] outputs, int from, RandomGenerator random, double[] action, float[] drawn, int to) {
        int at = 0;
        int flags = 0;
        for (int index = 0; index < action.length; index++) {
            Control control = space.controls().get(index);
            int width = ActionSpace.width(control);
            if (control.whole()) {
                chances(state, flags, outputs, from + at, width, drawn, to + at);
                int choice = greedy
                        ? Softmax.largest(drawn, to + at, width) - to - at
                        : Softmax.sample(drawn, to + at, width, random.nextDouble());
                drawn[to + at + choice] = Math.min(drawn[to + at + choice] - 1, -Float.MIN_NORMAL);
                action[index] = control.low() + choice;
                flags += width;
            } else {
                drawn[to + at] = greedy ? 0 : (float) random.nextGaussian();
                double value =
                        centre(control) + reach(control) * (outputs[from + at] + deviations[index] * drawn[to + at]);
                action[index] = Math.max(control.low(), Math.min(control.high(), value));
            }
            at += width;
        }
    }

    /** A choice's probabilities. Where its flags, which begin at this one, allow nothing, all are allowed. */
    public void chances(double[] state, int flags, float[] logits, int from, int width, float[] chances, int to) {
        boolean masks = false;
        for (int choice = 0; space.maskAt() >= 0 && choice < width; choice++) {
            masks |= !space.forbids(state, flags + choice);
        }
        for (int choice = 0; choice < width; choice++) {
            chances[to + choice] =
                    masks && space.forbids(state, flags + choice) ? Softmax.MASKED : logits[from + choice];
        }
        float largest = chances[Softmax.largest(chances, to, width)];
        float sum = 0;
        for (int at = to; at < to + width; at++) {
            chances[at] = (float) Math.exp(chances[at] - largest);
            sum += chances[at];
        }
        for (int at = to; at < to + width; at++) {
            chances[at] /= sum;
        }
    }

    @Override
    public Controller controller(int count) {
        ForwardPass forward = new ForwardPass(network, count);
        float[] inputs = new float[count * encoder.size()];
        float[] drawn = new float[network.outputs()];
        return (states, streams, actions) -> {
            IntStream.range(0, states.length).forEach(row -> encode(states[row], inputs, row));
            float[] outputs = forward.outputs(inputs, 0, states.length);
            IntStream.range(0, states.length)
                    .forEach(row -> draw(
                            states[row], outputs, row * network.outputStride(), streams[row], actions[row], drawn, 0));
        };
    }

    @Override
    public double[] controls(double[] state, RandomGenerator random) {
        double[][] action = new double[1][space.controls().size()];
        controller(1).act(new double[][] {state}, new RandomGenerator[] {random}, action);
        return action[0];
    }

    @Override
    public double[] probabilities(double[] state) {
        if (!space.isSingleChoice()) {
            throw new InvalidInputException("This policy sets " + Words.list(space.names(), "and")
                    + ", and has no list of actions. Call controls.");
        }
        float[] inputs = new float[encoder.size()];
        encode(state, inputs, 0);
        float[] chances = new float[network.outputs()];
        chances(state, 0, new ForwardPass(network, 1).outputs(inputs, 0, 1), 0, chances.length, chances, 0);
        int best = Softmax.largest(chances, 0, chances.length);
        return Vectors.of(chances.length, choice -> !greedy ? chances[choice] : choice == best ? 1 : 0);
    }

    @Override
    public String toString() {
        return greedy ? "network" : "randomised network";
    }
}
