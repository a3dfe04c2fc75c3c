/** Hospital wards that take each other's overflow, and their classic rules. */
@NullMarked
package io.cmdp4j.envs.wards;

import org.jspecify.annotations.NullMarked;
