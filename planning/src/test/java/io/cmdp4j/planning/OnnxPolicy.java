package io.cmdp4j.planning;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.Vectors;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * One member of one product of an exported model, run by ONNX Runtime. A simulation asks it once for the probabilities
 * of each state.
 */
record OnnxPolicy(OrtSession session, int width, long product, float memberDraw, Map<List<Double>, float[]> seen)
        implements Policy {
    OnnxPolicy(OrtSession session, int width, long product, float memberDraw) {
        this(session, width, product, memberDraw, new ConcurrentHashMap<>());
    }

    static OrtSession open(Path file) throws OrtException {
        OrtEnvironment.getEnvironment().setTelemetry(false);
        OrtSession.SessionOptions options = new OrtSession.SessionOptions();
        options.setIntraOpNumThreads(1);
        return OrtEnvironment.getEnvironment().createSession(file.toString(), options);
    }

    /** An output for some states. */
    Object output(String name, double[][] states, float[] actionDraws) {
        float[][] rows = new float[states.length][width];
        long[] products = new long[states.length];
        Arrays.fill(products, product);
        for (int row = 0; row < states.length; row++) {
            for (int i = 0; i < Math.min(width, states[row].length); i++) {
                rows[row][i] = (float) states[row][i];
            }
        }
        Map<String, OnnxTensor> inputs = new HashMap<>();
        try {
            inputs.put("state", OnnxTensor.createTensor(OrtEnvironment.getEnvironment(), rows));
            if (session.getInputNames().contains("product")) {
                inputs.put("product", OnnxTensor.createTensor(OrtEnvironment.getEnvironment(), products));
            }
            if (session.getInputNames().contains("member_draw")) {
                float[] memberDraws = new float[states.length];
                Arrays.fill(memberDraws, memberDraw);
                inputs.put("member_draw", OnnxTensor.createTensor(OrtEnvironment.getEnvironment(), memberDraws));
            }
            if (session.getInputNames().contains("action_draw")) {
                inputs.put("action_draw", OnnxTensor.createTensor(OrtEnvironment.getEnvironment(), actionDraws));
            }
            try (OrtSession.Result result = session.run(inputs)) {
                return result.get(name).orElseThrow().getValue();
            }
        } catch (OrtException e) {
            throw new IllegalStateException(e);
        } finally {
            inputs.values().forEach(OnnxTensor::close);
        }
    }

    @Override
    public double[] probabilities(double[] state) {
        float[] row = ((float[][]) output("probabilities", new double[][] {state}, new float[1]))[0];
        return Vectors.of(row.length, action -> row[action]);
    }

    @Override
    public Actor actor(int maxStates) {
        return (states, random, actions) -> {
            List<List<Double>> keys = Arrays.stream(states)
                    .map(state -> Arrays.stream(state).boxed().toList())
                    .toList();
            int[] unseen = IntStream.range(0, states.length)
                    .filter(row -> !seen.containsKey(keys.get(row)))
                    .toArray();
            if (unseen.length > 0) {
                float[][] rows = (float[][]) output(
                        "probabilities",
                        Arrays.stream(unseen).mapToObj(row -> states[row]).toArray(double[][]::new),
                        new float[unseen.length]);
                IntStream.range(0, unseen.length).forEach(index -> seen.put(keys.get(unseen[index]), rows[index]));
            }
            for (int row = 0; row < states.length; row++) {
                actions[row] = drawn(seen.get(keys.get(row)), random.nextDouble());
            }
        };
    }

    private static int drawn(float[] probabilities, double draw) {
        int last = 0;
        double before = 0;
        for (int action = 0; action < probabilities.length && before <= draw; action++) {
            last = probabilities[action] > 0 ? action : last;
            before += probabilities[action];
        }
        return last;
    }
}
