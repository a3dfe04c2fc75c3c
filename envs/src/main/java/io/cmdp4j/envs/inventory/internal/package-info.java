/** What the inventory model shares with the other modules. Not API. */
@NullMarked
package io.cmdp4j.envs.inventory.internal;

import org.jspecify.annotations.NullMarked;
