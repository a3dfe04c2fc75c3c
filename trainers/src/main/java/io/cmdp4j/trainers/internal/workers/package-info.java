/** Where the products' work is done: in this process, or wherever a cluster puts it. */
@NullMarked
package io.cmdp4j.trainers.internal.workers;

import org.jspecify.annotations.NullMarked;
