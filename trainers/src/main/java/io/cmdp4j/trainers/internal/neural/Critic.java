package io.cmdp4j.trainers.internal.neural;

import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.ForwardPass;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.nn.internal.TrainableNetwork;
import io.cmdp4j.nn.internal.TrainingSet;

/**
 * One product's Q-network (Algorithm 4). Output 0 is the state's value, and output 1 + a the advantage of action a. The
 * outputs count in a unit that follows the spread of the values, so the scale of the costs does not matter.
 */
final class Critic {
    /** The advantages' weight in the loss, for each action tried, beside 1 for the value. */
    private static final float ADVANTAGE_WEIGHT = 0.075f;

    private static final double UNIT_MEMORY = 0.9;

    private final TrainableNetwork trainable;
    private final double discount;
    /** 0 until the first training set, so that the untrained outputs count for nothing. */
    private double unit;

    Critic(Network network, Criterion criterion) {
        trainable = new TrainableNetwork(network);
        discount = criterion.discount();
    }

    /** Writes the values of a run of inputs to the same places of an array. */
    interface Values {
        void of(float[] inputs, int first, int count, double[] values);
    }

    double discount() {
        return discount;
    }

    Values values(int maxCount) {
        ForwardPass forward = new ForwardPass(trainable.network(), maxCount);
        int stride = trainable.network().outputStride();
        return (inputs, first, count, values) -> {
            float[] outputs = forward.firstOutput(inputs, first, count);
            for (int i = 0; i < count; i++) {
                values[first + i] = unit * outputs[i * stride];
            }
        };
    }

    /** The fitted advantages, laid out like the experience's. */
    float[] advantages(Experience experience) {
        ForwardPass forward = new ForwardPass(trainable.network(), experience.paths);
        int stride = trainable.network().outputStride();
        float[] advantages = new float[experience.logits.length];
        for (int first = 0; first < experience.samples; first += experience.paths) {
            float[] outputs = forward.outputs(experience.inputs, first, experience.paths);
            for (int path = 0; path < experience.paths; path++) {
                for (int action = 0; action < experience.actions; action++) {
                    advantages[(first + path) * experience.stride + action] =
                            (float) unit * outputs[path * stride + 1 + action];
                }
            }
        }
        return advantages;
    }

    /** What to learn from an experience. It also moves the unit, but leaves the network's values as they are. */
    TrainingSet trainingSet(Experience experience, double trace, boolean compared) {
        double[] returns = Returns.lambda(experience, discount, trace, compared);
        double centre = Vectors.mean(returns);
        double previousUnit = unit;
        double spread = Math.max(Vectors.deviation(returns), 0.1 * Vectors.deviation(experience.costs));
        unit = previousUnit == 0 ? spread : UNIT_MEMORY * previousUnit + (1 - UNIT_MEMORY) * spread;
        TrainingSet trainingSet = new TrainingSet(trainable, experience.inputs, experience.samples);
        if (unit == 0) {
            return trainingSet;
        }
        if (previousUnit > 0) {
            trainable.network().scaleOutputs(previousUnit / unit);
        }
        float[] targets = trainingSet.targets();
        float[] weights = trainingSet.weights();
        for (int sample = 0; sample < experience.samples; sample++) {
            int row = sample * trainable.network().outputStride();
            double distance = experience.values[sample] / unit;
            targets[row] = (float) ((returns[sample] - centre) / unit);
            // Rare states of extreme value, such as an empty start, must not take the network from the usual ones.
            weights[row] = (float) (1 / Math.sqrt(1 + distance * distance));
            if (!compared) {
                weights[row] = experience.explored[sample] ? 0 : weights[row];
                targets[row + 1 + experience.taken[sample]] =
                        (float) ((returns[sample] - experience.values[sample]) / unit);
                weights[row + 1 + experience.taken[sample]] = 1;
                continue;
            }
            for (int action = 0; action < experience.actions; action++) {
                float advantage = experience.advantages[sample * experience.stride + action];
                if (!Float.isNaN(advantage)) {
                    targets[row + 1 + action] = (float) (advantage / unit);
                    weights[row + 1 + action] = ADVANTAGE_WEIGHT;
                }
            }
        }
        return trainingSet;
    }

    void persist(CheckpointStore store) {
        trainable.persist(store);
        unit = store.keep("unit", unit);
    }
}
