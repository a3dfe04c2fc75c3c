/** Perishable products with random lead times and lost sales, and their (s,S) rules. */
@NullMarked
package io.cmdp4j.envs.inventory;

import org.jspecify.annotations.NullMarked;
