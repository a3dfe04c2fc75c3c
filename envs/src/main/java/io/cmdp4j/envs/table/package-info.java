/** Any finite decision process, given as a table of transitions. */
@NullMarked
package io.cmdp4j.envs.table;

import org.jspecify.annotations.NullMarked;
