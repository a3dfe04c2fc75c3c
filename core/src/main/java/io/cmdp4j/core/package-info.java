/** The vocabulary: environments, problems, limits, policies and random streams. */
@NullMarked
package io.cmdp4j.core;

import org.jspecify.annotations.NullMarked;
