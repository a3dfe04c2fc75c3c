/** What the command line and the Spark job share: flags, progress, the closing tables and exit codes. */
@NullMarked
package io.cmdp4j.console.internal;

import org.jspecify.annotations.NullMarked;
