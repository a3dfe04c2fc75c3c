package io.cmdp4j.trainers.internal.log;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.EpisodeEnvironment;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.internal.replay.Transitions;
import java.util.List;
import java.util.Map;

/**
 * What a log's rows hold.
 *
 * @param name its name
 * @param stateNames the numbers of a state
 * @param valueNames for each of those that is a category, the names of its values
 * @param controls the numbers of an action
 * @param choiceNames if an action is one choice, the names of its values; else nothing
 * @param measureNames its measures
 */
public record LogLayout(
        String name,
        List<String> stateNames,
        Map<String, List<String>> valueNames,
        List<Control> controls,
        List<String> choiceNames,
        List<String> measureNames) {
    /** Checks that there is something to learn from. */
    public LogLayout {
        EpisodeEnvironment.checkNames(name, stateNames, measureNames);
        if (stateNames.isEmpty() || controls.isEmpty() || measureNames.isEmpty()) {
            throw new InvalidInputException(name + " needs a number of the state, a control and a measure at least.");
        }
    }

    /** Its actions. */
    public ActionSpace space() {
        return ActionSpace.of(controls, -1);
    }

    /** No rows yet. */
    public Transitions newRows() {
        return new Transitions(stateNames.size(), controls.size(), measureNames.size());
    }

    boolean isCategory(int place) {
        return valueNames.containsKey(stateNames.get(place));
    }

    /** A number of a state as the log has it. */
    String stateText(int place, double value) {
        List<String> names = valueNames.getOrDefault(stateNames.get(place), List.of());
        return names.isEmpty() ? Words.rounded(value, 4) : names.get((int) value);
    }
}
