/** Today's orders from today's stock. */
@NullMarked
package io.cmdp4j.planning.internal.orders;

import org.jspecify.annotations.NullMarked;
