/** Networks, their losses and the engines that train them. Not API: it may change in any release. */
@NullMarked
package io.cmdp4j.nn.internal;

import org.jspecify.annotations.NullMarked;
