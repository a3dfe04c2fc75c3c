/** What can be done with a job and with its run folder, whichever way its demand is modelled. */
@NullMarked
package io.cmdp4j.planning.internal.operations;

import org.jspecify.annotations.NullMarked;
