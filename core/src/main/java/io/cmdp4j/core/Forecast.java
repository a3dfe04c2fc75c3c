package io.cmdp4j.core;

/**
 * What an action is expected to lead to, in closed form. The method {@code linear} scores actions by it, and samples
 * where an environment offers none. Given the state and the action, the numbers of the next state must be independent.
 */
@FunctionalInterface
public interface Forecast {

    /**
     * Writes the expectations.
     *
     * @param state the state at the start of the period
     * @param action an action that the state allows
     * @param measures receives each measure's expectation
     * @param moments receives E[x], E[x²] and E[x³] for the first number of the next state, then for the second, and so
     *     on
     */
    void expect(double[] state, int action, double[] measures, double[] moments);
}
