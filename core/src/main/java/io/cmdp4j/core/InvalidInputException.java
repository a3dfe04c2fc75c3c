package io.cmdp4j.core;

/** Input that the user can mend. The message names the place, the value and a remedy. */
public final class InvalidInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** An error with a message meant for the user. */
    public InvalidInputException(String message) {
        super(message);
    }

    /** An error with a message meant for the user, and its technical cause. */
    public InvalidInputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** The same error, with its place (a file and line, say) in front. */
    public InvalidInputException at(String place) {
        return new InvalidInputException(place + ": " + getMessage(), this);
    }
}
