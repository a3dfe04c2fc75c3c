/** Algorithm 2 with a value that is linear in a basis, evaluated by LSTD. */
@NullMarked
package io.cmdp4j.trainers.internal.linear;

import org.jspecify.annotations.NullMarked;
