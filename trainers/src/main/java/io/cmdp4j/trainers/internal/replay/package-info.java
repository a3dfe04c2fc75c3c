/** Algorithm 2 on stored transitions. */
@NullMarked
package io.cmdp4j.trainers.internal.replay;

import org.jspecify.annotations.NullMarked;
