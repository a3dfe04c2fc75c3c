package io.cmdp4j.trainers.internal.replay;

import java.util.Optional;

/**
 * What differs between the uses of a {@link ReplayLearning}.
 *
 * @param discount the γ of the values
 * @param ageUnit the periods that count as 1 in the values' input; 0 if they do not see the period
 * @param periods how many periods of a path a target adds up, before a value takes over
 * @param following the share by which the target networks follow with each batch
 * @param evidence where the policy must stay, if it cannot try things
 */
public record Recipe(double discount, double ageUnit, int periods, double following, Optional<Evidence> evidence) {}
