/** What the learners of policies with controls share: first weights, units of values, and snapshots. */
@NullMarked
package io.cmdp4j.trainers.internal.controls;

import org.jspecify.annotations.NullMarked;
