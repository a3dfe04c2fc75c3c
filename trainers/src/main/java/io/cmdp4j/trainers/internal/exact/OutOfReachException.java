package io.cmdp4j.trainers.internal.exact;

import io.cmdp4j.core.InvalidInputException;

/** A model that the exact methods cannot solve. The message says why; the caller knows the remedy. */
public final class OutOfReachException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    OutOfReachException(String reason) {
        super(reason);
    }

    /** The error for a user, with a sentence before and after the reason. */
    public InvalidInputException explained(String what, String remedy) {
        return new InvalidInputException((what + ": " + getMessage() + ". " + remedy).strip(), this);
    }
}
