package io.cmdp4j.core.internal;

import io.cmdp4j.core.Control;
import io.cmdp4j.core.ControlSimulator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The controls of a simulator, and the form in which an export gives them.
 *
 * @param controls the controls
 * @param maskAt where in a state the flags of the allowed choices begin; -1 if all are allowed
 * @param maskStep how far apart the flags lie: 2 where each is spelt out as a number for no and one for yes, else 1
 * @param maskIsApart whether those are the state's last numbers, and an input of their own to an export
 * @param shape the shape of one exported action
 * @param integers whether an export gives integers
 * @param oneHot the controls that an export gives as a 1 or 0 for each choice
 */
public record ActionSpace(
        List<Control> controls,
        int maskAt,
        int maskStep,
        boolean maskIsApart,
        List<Integer> shape,
        boolean integers,
        List<Integer> oneHot) {
    /** That of a simulator in Java: a number for each control, or just the one choice. */
    public static ActionSpace of(ControlSimulator simulator) {
        return of(List.copyOf(simulator.controls()), simulator.maskAt().orElse(-1));
    }

    /** The same of some controls, and the place of any mask. */
    public static ActionSpace of(List<Control> controls, int maskAt) {
        boolean whole = controls.stream().allMatch(Control::whole);
        return new ActionSpace(
                controls,
                maskAt,
                1,
                false,
                whole && controls.size() == 1 ? List.of() : List.of(controls.size()),
                whole,
                List.of());
    }

    /** How many of a network's outputs a control has: its mean, or a logit for each choice. */
    public static int width(Control control) {
        return control.whole() ? (int) (control.high() - control.low()) + 1 : 1;
    }

    /** How many all have. */
    public int outputs() {
        return controls.stream().mapToInt(ActionSpace::width).sum();
    }

    /** How many flags a mask has. */
    public int choices() {
        return controls.stream()
                .filter(Control::whole)
                .mapToInt(ActionSpace::width)
                .sum();
    }

    /** Whether a control has both bounds. */
    public static boolean isBounded(Control control) {
        return Double.isFinite(control.high() - control.low());
    }

    /** Where a flag of the mask lies in a state. */
    public int placeOf(int flag) {
        return maskAt + maskStep * flag;
    }

    /** Whether a state's mask forbids the choice that has this flag. */
    public boolean forbids(double[] state, int flag) {
        return maskAt >= 0 && state[placeOf(flag)] == 0;
    }

    /** Whether an action is one choice. */
    public boolean isSingleChoice() {
        return controls.size() == 1 && controls.get(0).whole();
    }

    /** The values of a single choice, and else the controls' names. */
    public List<String> names() {
        return isSingleChoice()
                ? IntStream.range(0, outputs())
                        .mapToObj(choice -> Words.number(controls.get(0).low() + choice))
                        .toList()
                : controls.stream().map(Control::name).toList();
    }
}
