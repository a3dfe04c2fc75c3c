/** The multi-period newsvendor with backlog, and its (s,S) rules. */
@NullMarked
package io.cmdp4j.envs.newsvendor;

import org.jspecify.annotations.NullMarked;
