/** Users' tables, read and written. Not API. */
@NullMarked
package io.cmdp4j.cli.internal.table;

import org.jspecify.annotations.NullMarked;
