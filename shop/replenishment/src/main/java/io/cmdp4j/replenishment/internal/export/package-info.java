/** A policy that follows a forecast as an ONNX model. */
@NullMarked
package io.cmdp4j.replenishment.internal.export;

import org.jspecify.annotations.NullMarked;
