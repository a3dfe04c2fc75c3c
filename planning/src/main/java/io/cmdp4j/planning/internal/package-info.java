/** All that a planner's job needs. Not API. */
@NullMarked
package io.cmdp4j.planning.internal;

import org.jspecify.annotations.NullMarked;
