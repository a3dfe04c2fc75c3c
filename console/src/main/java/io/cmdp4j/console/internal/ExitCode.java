package io.cmdp4j.console.internal;

/** What the process returns. */
public final class ExitCode {
    public static final int DONE = 0;
    public static final int FAILURE = 1;
    public static final int BAD_INPUT = 2;
    public static final int LIMIT_NOT_MET = 3;

    private ExitCode() {}
}
