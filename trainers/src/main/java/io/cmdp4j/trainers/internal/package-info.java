/** The primal-dual loop. Not API: it may change in any release. */
@NullMarked
package io.cmdp4j.trainers.internal;

import org.jspecify.annotations.NullMarked;
