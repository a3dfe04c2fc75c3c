package io.cmdp4j.trainers.internal.training;

import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.trainers.Training;
import java.util.List;
import java.util.Optional;

/** The settings that a way of training does not read, so that none is ignored in silence. */
final class IgnoredKeys {
    private IgnoredKeys() {}

    /** A warning for each key that is set to something other than its default, and has no effect. */
    static List<String> warnings(Problem problem, Settings stated) {
        boolean copies = Dynamics.copiesOf(problem).isPresent();
        return Training.KEYS.stream()
                .filter(key -> stated.find(key).isPresent() && !stated.find(key).equals(key.defaultValue()))
                .flatMap(key -> Optional.of(
                        problem.isCoupled()
                                ? whenCoupled(key.name())
                                : copies
                                        ? withCopies(key.name(), stated.get(Training.REPLAY))
                                        : Dynamics.isRecorded(problem)
                                                ? withLog(key.name())
                                                : with(stated.get(Training.METHOD), key.name()))
                        .filter(reason -> !reason.isEmpty())
                        .map(reason -> key.name() + " has no effect, since " + reason + ". Leave it out.")
                        .stream())
                .toList();
    }

    /** Why products that are cleared together do not read a key; empty if they do. */
    private static String whenCoupled(String key) {
        return switch (key) {
            case "effort",
                    "threads",
                    "iterations",
                    "keep_rules",
                    "hidden_layers",
                    "batch_size",
                    "learning_rate",
                    "engine",
                    "device" -> "";
            default ->
                "products that share a limit in every period, or a delivery, learn values by a method of their own";
        };
    }

    /** Why a simulator in copies does not read a key; empty if it does. */
    private static String withCopies(String key, boolean replays) {
        String reason =
                switch (key) {
                    case "output", "snapshots" -> "ends with the best blend of a few late policies";
                    case "scaled_steps", "step_schedule", "learning_rate_decay" -> "scales and shortens its own steps";
                    case "local_iterations" -> "moves its prices in every round";
                    case "projection" -> "always fits its policy by weighted least squares";
                    case "targets", "basis" -> "tries one action in each state, and learns values with a network";
                    case "trace", "entropy", "step_size" ->
                        replays ? "has steps and targets of its own under replay" : "";
                    case "exploration" -> "explores by its own policy, whose randomness entropy keeps up";
                    case "keep_rules" -> "always ends with a network, which can be exported";
                    case "networks", "features" -> "has one pair of networks, which see its state";
                    default -> "";
                };
        return reason.isEmpty() ? "" : "a simulator that runs in copies " + reason;
    }

    private static String withLog(String key) {
        return switch (key) {
            case "effort",
                    "threads",
                    "iterations",
                    "replay",
                    "hidden_layers",
                    "batch_size",
                    "learning_rate",
                    "engine",
                    "device" -> "";
            default -> "a log is only replayed, and nothing is simulated";
        };
    }

    /** Why a method does not read a key; empty if it does. */
    private static String with(Training.Method method, String key) {
        boolean samples = method == Training.Method.NEURAL || method == Training.Method.LINEAR;
        return switch (key) {
            case "effort", "threads" -> "";
            case "replay" -> "only a simulator in copies stores its steps";
            case "basis" -> method == Training.Method.LINEAR ? "" : "only the method linear has a basis";
            case "networks",
                    "hidden_layers",
                    "batch_size",
                    "learning_rate",
                    "learning_rate_decay",
                    "trace",
                    "projection",
                    "targets",
                    "engine",
                    "device" -> method == Training.Method.NEURAL ? "" : "only the method neural trains networks";
            case "steps", "paths", "path_steps", "exploration", "entropy", "features" ->
                samples ? "" : "only the methods neural and linear learn from simulated periods";
            default -> method == Training.Method.EXACT ? "the method exact has no loop of rounds" : "";
        };
    }
}
