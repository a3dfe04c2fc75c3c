package io.cmdp4j.trainers.internal.exact;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which states of a listed model can be stayed in for ever. */
final class RecurrentStates {
    private RecurrentStates() {}

    /**
     * Two states that can each be stayed near for ever, where the first can never lead to the second. If there are
     * none, the model is weakly communicating: the best long-run average is the same from every state.
     */
    static List<Integer> separateStates(ListedModel model) {
        List<List<Integer>> sources = Stream.<List<Integer>>generate(ArrayList::new)
                .limit(model.states())
                .toList();
        IntFunction<IntStream> targets =
                state -> pairs(model, state).flatMap(model::targets).distinct();
        IntStream.range(0, model.states())
                .forEach(state -> targets.apply(state)
                        .forEach(target -> sources.get(target).add(state)));
        int root = model.states() - 1;
        BitSet closed;
        while (true) {
            closed = reach(root, targets);
            BitSet beyond = (BitSet) closed.clone();
            beyond.andNot(reach(root, state -> sources.get(state).stream().mapToInt(Integer::intValue)));
            if (beyond.isEmpty()) {
                break;
            }
            root = beyond.length() - 1;
        }
        // Strike out each state from which every action may lead to one that is struck out.
        BitSet struck = closed;
        Deque<Integer> open = struck.stream().boxed().collect(Collectors.toCollection(ArrayDeque::new));
        while (!open.isEmpty()) {
            for (int source : sources.get(open.pop())) {
                if (!struck.get(source)
                        && pairs(model, source)
                                .allMatch(pair -> model.targets(pair).anyMatch(struck::get))) {
                    struck.set(source);
                    open.add(source);
                }
            }
        }
        int other = struck.previousClearBit(model.states() - 1);
        return other < 0 ? List.of() : List.of(root, other);
    }

    private static IntStream pairs(ListedModel model, int state) {
        return IntStream.range(model.firstPair(state), model.firstPair(state + 1));
    }

    private static BitSet reach(int from, IntFunction<IntStream> neighbours) {
        BitSet seen = new BitSet();
        seen.set(from);
        Deque<Integer> open = new ArrayDeque<>(List.of(from));
        while (!open.isEmpty()) {
            neighbours.apply(open.pop()).filter(state -> !seen.get(state)).forEach(state -> {
                seen.set(state);
                open.add(state);
            });
        }
        return seen;
    }
}
