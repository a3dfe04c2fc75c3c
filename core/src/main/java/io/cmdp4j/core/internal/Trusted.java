package io.cmdp4j.core.internal;

/** Marks an environment of this library, whose steps need no {@link CheckedEnvironment guard}. */
public interface Trusted {}
