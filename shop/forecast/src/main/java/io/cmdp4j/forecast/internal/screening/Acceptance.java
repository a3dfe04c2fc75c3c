package io.cmdp4j.forecast.internal.screening;

import io.cmdp4j.core.InvalidInputException;
import java.time.LocalDate;
import java.util.Optional;

/**
 * The changes that a planner has said are real.
 *
 * @param lastDay those that began on this day or before it are; empty if none is
 */
public record Acceptance(Optional<LocalDate> lastDay) {
    /** That of a planner who has said nothing. */
    public static final Acceptance NONE = new Acceptance(Optional.empty());

    /** Whether a change that began on a day is real. */
    public boolean covers(LocalDate first) {
        return lastDay.filter(last -> !first.isAfter(last)).isPresent();
    }

    /** What to do if a change that began on a day is real, as the end of a sentence. */
    public static String remedy(LocalDate first) {
        return "add --accept-changes " + first;
    }

    /** The error for a change that began on a day. */
    public static InvalidInputException refusal(String finding, LocalDate first) {
        return new InvalidInputException(
                finding + " Nothing is ordered. If the change is real, " + remedy(first) + ".");
    }
}
