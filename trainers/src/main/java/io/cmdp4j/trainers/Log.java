package io.cmdp4j.trainers;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.ActionSpace;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.internal.log.LogEnvironment;
import io.cmdp4j.trainers.internal.log.LogLayout;
import io.cmdp4j.trainers.internal.replay.Transitions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Past decisions in the order of time, from which a policy can be learned without a simulator. A row's next state is
 * the next row's. It is filled by one thread, and then turned into its {@link #problem}.
 */
public final class Log {
    private final LogLayout layout;
    private final Transitions rows;
    private int age;
    private boolean closed;

    /** An empty log of states, actions and measures with these numbers. A continuous control needs both bounds. */
    public Log(String name, List<String> stateNames, List<Control> controls, List<String> measureNames) {
        layout = new LogLayout(
                name, List.copyOf(stateNames), Map.of(), List.copyOf(controls), List.of(), List.copyOf(measureNames));
        rows = layout.newRows();
        controls.stream().filter(control -> !ActionSpace.isBounded(control)).forEach(control -> {
            throw new InvalidInputException(
                    "The control " + control.name() + " of " + name + " lacks a bound. Give it both.");
        });
    }

    /** Adds a period: its state, a value for each control, and what it gave. */
    public Log add(double[] state, double[] action, double[] measures) {
        check("state", state, layout.stateNames());
        check("action", action, layout.controls().stream().map(Control::name).toList());
        check("measures", measures, layout.measureNames());
        for (int index = 0; index < action.length; index++) {
            Control control = layout.controls().get(index);
            if (action[index] < control.low()
                    || action[index] > control.high()
                    || (control.whole() && action[index] != Math.rint(action[index]))) {
                throw refused(control.name() + " is " + Words.number(action[index]) + ", but must be a "
                        + (control.whole() ? "whole " : "") + "number from " + Words.number(control.low()) + " to "
                        + Words.number(control.high()) + ". Correct it, or the control.");
            }
        }
        rows.append(state, age++, action, measures);
        return this;
    }

    private void check(String what, double[] numbers, List<String> names) {
        if (closed) {
            throw refused("the log has been made a problem already. Add all rows first.");
        }
        if (numbers.length != names.size()
                || !Arrays.stream(numbers).allMatch(number -> Float.isFinite((float) number))) {
            throw refused(what + " is " + Arrays.toString(numbers) + ", but must be a finite number for each of "
                    + names + ".");
        }
    }

    private InvalidInputException refused(String reason) {
        return new InvalidInputException(layout.name() + ", row " + (rows.size() + 1) + ": " + reason);
    }

    /** Says that the episode ended with the last row, so that nothing follows it. */
    public Log endEpisode() {
        if (age > 0 && !closed) {
            rows.link(rows.size() - 1, Transitions.ENDED);
        }
        return interrupt();
    }

    /** Says that what followed the last row is not known. The next row is a new start. */
    public Log interrupt() {
        age = 0;
        return this;
    }

    /** The problem, which is compared with the log's own policy as the baseline {@code log}. */
    public Problem problem() {
        closed = true;
        return LogEnvironment.problem(layout, () -> rows);
    }
}
