package io.cmdp4j.gymnasium.internal;

import com.fasterxml.jackson.databind.JsonNode;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Copies;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.internal.storage.Json;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Copies of a Gymnasium environment, spread over a Python process for each thread. Orders and replies are rows of
 * little-endian doubles.
 */
final class PythonCopies implements Copies.Player {
    private final List<PythonWorker> workers = new ArrayList<>();
    /** Each worker's first copy, and at last their number. */
    private final int[] firsts;

    PythonCopies(PythonTask task, int copies, JsonNode description) {
        int count = Math.min(copies, Parallel.threads());
        firsts = IntStream.rangeClosed(0, count)
                .map(worker -> worker * copies / count)
                .toArray();
        try {
            IntStream.range(0, count)
                    .forEach(worker ->
                            workers.add(new PythonWorker(task, firsts[worker], firsts[worker + 1] - firsts[worker])));
            for (PythonWorker worker : workers) {
                List<String> differences =
                        Json.differences(description, Json.parse(new String(worker.receive(), StandardCharsets.UTF_8)));
                if (!differences.isEmpty()) {
                    throw new InvalidInputException(task.env() + " is not as the job's problem.described has it: "
                            + Words.list(differences, "and")
                            + ". Use the environment that it was made for, or train anew.");
                }
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public void exchange(double[][] orders, double[][] replies) {
        for (int worker = 0; worker < workers.size(); worker++) {
            ByteBuffer bytes = ByteBuffer.allocate(
                            (firsts[worker + 1] - firsts[worker]) * orders[0].length * Double.BYTES)
                    .order(ByteOrder.LITTLE_ENDIAN);
            DoubleBuffer numbers = bytes.asDoubleBuffer();
            Arrays.stream(orders, firsts[worker], firsts[worker + 1]).forEach(numbers::put);
            workers.get(worker).send(bytes.array());
        }
        receive(replies);
    }

    @Override
    public void ask(int rule, double[][] actions) {
        workers.forEach(worker -> worker.send(new byte[] {'!', (byte) rule}));
        receive(actions);
    }

    private void receive(double[][] replies) {
        for (int worker = 0; worker < workers.size(); worker++) {
            DoubleBuffer numbers = ByteBuffer.wrap(workers.get(worker).receive())
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asDoubleBuffer();
            Arrays.stream(replies, firsts[worker], firsts[worker + 1]).forEach(numbers::get);
        }
    }

    @Override
    public List<String> absentMeasures() {
        List<List<String>> absent = new ArrayList<>();
        for (PythonWorker worker : workers) {
            worker.send(new byte[] {'?'});
            absent.add(Json.list(Json.parse(new String(worker.receive(), StandardCharsets.UTF_8)), JsonNode::asText));
        }
        return absent.get(0).stream()
                .filter(name -> absent.stream().allMatch(own -> own.contains(name)))
                .toList();
    }

    @Override
    public void close() {
        workers.forEach(PythonWorker::dismiss);
        workers.forEach(PythonWorker::close);
    }
}
