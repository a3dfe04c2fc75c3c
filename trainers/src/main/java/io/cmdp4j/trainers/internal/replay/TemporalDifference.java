package io.cmdp4j.trainers.internal.replay;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.ForwardPass;
import io.cmdp4j.nn.internal.Network;
import java.util.List;

/** One thread's buffers for the targets of a batch: the measures of some periods, and then the policy's value. */
final class TemporalDifference {
    private final Transitions rows;
    private final ActionValues values;
    private final Recipe recipe;
    private final ForwardPass acting;
    private final List<ForwardPass> valuing;
    private final float[] states;
    private final float[] inputs;

    TemporalDifference(Transitions rows, ActionValues values, Network policy, Recipe recipe, int batch) {
        this.rows = rows;
        this.values = values;
        this.recipe = recipe;
        acting = new ForwardPass(policy, batch);
        valuing = values.targets.stream()
                .map(target -> new ForwardPass(target, batch))
                .toList();
        states = new float[batch * policy.size(0)];
        inputs = new float[batch * values.width];
    }

    /** Writes the inputs of these rows, and each measure's return, from a place on. */
    void aim(
            int[] batch,
            ControlPolicy policy,
            double[] weights,
            RandomStream random,
            float[] given,
            double[][] returns,
            int first) {
        int[] reached = new int[batch.length];
        double[] discounts = new double[batch.length];
        double[][] later = new double[batch.length][];
        for (int sample = 0; sample < batch.length; sample++) {
            int row = batch[sample];
            policy.encode(rows.state(row), states, sample);
            values.encode(states, sample, rows.age(row), rows.action(row), given, first + sample);
            double discount = 1;
            for (int period = 0;
                    period < recipe.periods() && row >= 0 && rows.next(row) != Transitions.UNPLAYED;
                    period++) {
                for (int index = 0; index < returns.length; index++) {
                    returns[index][first + sample] += discount * rows.measure(row, values.measures.get(index));
                }
                discount *= recipe.discount();
                row = rows.next(row);
            }
            discounts[sample] = row < 0 ? 0 : discount;
            reached[sample] = row < 0 ? batch[sample] : row;
            later[sample] = rows.state(reached[sample]);
            policy.encode(later[sample], states, sample);
        }
        float[] outputs = acting.outputs(states, 0, batch.length);
        ActionSpace space = policy.space();
        double[] action = new double[space.controls().size()];
        float[] drawn = new float[space.outputs()];
        float[] shares = new float[batch.length * values.heads];
        for (int sample = 0; sample < batch.length; sample++) {
            policy.draw(later[sample], outputs, sample * policy.network().outputStride(), random, action, drawn, 0);
            values.encode(states, sample, rows.age(reached[sample]), action, inputs, sample);
            headShares(space, drawn, shares, sample * values.heads);
        }
        addValues(shares, discounts, weights, returns, first);
    }

    /** Each head's weight in a state's value: its choice's probability, shared among the controls that are choices. */
    static void headShares(ActionSpace space, float[] drawn, float[] shares, int to) {
        shares[to] = 1;
        int at = 0;
        int head = to;
        float total = 0;
        for (Control control : space.controls()) {
            for (int choice = 0; control.whole() && choice < ActionSpace.width(control); choice++) {
                shares[head++] = drawn[at + choice] < 0 ? drawn[at + choice] + 1 : drawn[at + choice];
            }
            total += control.whole() ? 1 : 0;
            at += ActionSpace.width(control);
        }
        for (int index = to; index < head; index++) {
            shares[index] /= total;
        }
    }

    private void addValues(float[] shares, double[] discounts, double[] weights, double[][] returns, int first) {
        List<float[]> outputs = valuing.stream()
                .map(pass -> pass.outputs(inputs, 0, discounts.length))
                .toList();
        int stride = values.targets.get(0).outputStride();
        for (int sample = 0; sample < discounts.length; sample++) {
            float[] worse = outputs.get(0);
            double lead = 0;
            for (int head = 0; head < values.heads && outputs.size() > 1; head++) {
                lead += shares[sample * values.heads + head]
                        * (values.cost(outputs.get(1), sample * stride, head, weights)
                                - values.cost(worse, sample * stride, head, weights));
            }
            worse = lead > 0 ? outputs.get(1) : worse;
            for (int index = 0; index < returns.length; index++) {
                float mean = 0;
                for (int head = 0; head < values.heads; head++) {
                    mean += shares[sample * values.heads + head] * worse[sample * stride + index * values.heads + head];
                }
                returns[index][first + sample] +=
                        discounts[sample] * values.units.get(index).value(mean);
            }
        }
    }
}
