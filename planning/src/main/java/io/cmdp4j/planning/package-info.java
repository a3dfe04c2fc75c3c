/** From sales to orders: a {@link Job} trains into a {@link Run}, which orders. */
@NullMarked
package io.cmdp4j.planning;

import org.jspecify.annotations.NullMarked;
