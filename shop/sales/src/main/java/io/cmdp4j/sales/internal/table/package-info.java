/** Users' tables, read and written. Not API. */
@NullMarked
package io.cmdp4j.sales.internal.table;

import org.jspecify.annotations.NullMarked;
