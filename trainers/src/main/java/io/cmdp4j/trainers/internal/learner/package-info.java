/** What a method gives the loop: a learner that improves policies, and a rule that moves prices. */
@NullMarked
package io.cmdp4j.trainers.internal.learner;

import org.jspecify.annotations.NullMarked;
