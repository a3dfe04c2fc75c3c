/** Shared by the modules of cmdp4j. Not API: it may change in any release. */
@NullMarked
package io.cmdp4j.core.internal;

import org.jspecify.annotations.NullMarked;
