/** Policies that order by a forecast and by prices: rules, the network, and their files. */
@NullMarked
package io.cmdp4j.replenishment.internal.policy;

import org.jspecify.annotations.NullMarked;
