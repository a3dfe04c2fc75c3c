package io.cmdp4j.cli.internal.commands;

/** What the process returns. */
final class ExitCode {
    static final int DONE = 0;
    static final int FAILURE = 1;
    static final int BAD_INPUT = 2;
    static final int LIMIT_NOT_MET = 3;

    private ExitCode() {}
}
