/** The limits' prices in use, and policies replayed under them from day to day. */
@NullMarked
package io.cmdp4j.replenishment.internal.steering;

import org.jspecify.annotations.NullMarked;
