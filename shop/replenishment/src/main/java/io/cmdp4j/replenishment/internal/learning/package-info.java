/** Training on forecasts: the rules' search, the network, and the choice between them. */
@NullMarked
package io.cmdp4j.replenishment.internal.learning;

import org.jspecify.annotations.NullMarked;
