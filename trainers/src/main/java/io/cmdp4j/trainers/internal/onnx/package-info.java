/** Trained policies as ONNX models. */
@NullMarked
package io.cmdp4j.trainers.internal.onnx;

import org.jspecify.annotations.NullMarked;
