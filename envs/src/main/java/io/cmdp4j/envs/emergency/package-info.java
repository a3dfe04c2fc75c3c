/** An emergency department: one server and several classes of patients. */
@NullMarked
package io.cmdp4j.envs.emergency;

import org.jspecify.annotations.NullMarked;
