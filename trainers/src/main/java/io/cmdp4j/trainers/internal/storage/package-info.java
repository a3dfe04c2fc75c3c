/** The stored formats. Not API; what they have written stays readable. */
@NullMarked
package io.cmdp4j.trainers.internal.storage;

import org.jspecify.annotations.NullMarked;
