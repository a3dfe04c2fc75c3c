package io.cmdp4j.nn.internal;

/** The inner loops of a network. Every count of columns or elements is a multiple of {@link Network#ALIGNMENT}. */
interface Kernels {
    /** The Vector API's kernels where the JVM has that module, else plain loops. */
    Kernels FASTEST = fastest();

    /** exp is cut off here, well before results become subnormal and slow. */
    float SMALLEST_EXPONENT = -40;

    /** Keeps Adam's moments of a unit with no gradient from decaying into slow subnormal numbers. */
    float MOMENT_FLOOR = 1e-30f;

    /**
     * The operands of c = a·b + bias, where a(i, k) = a[aFrom + i·aRowStep + k·aDepthStep]. One of the two steps is 1.
     * Reused between calls.
     */
    final class Product {
        float[] a = {};
        int aFrom;
        int aRowStep;
        int aDepthStep;
        float[] b = {};
        int bFrom;
        float[] bias = {};
        int biasFrom;
        float[] c = {};
        int cFrom;
        /** The distance between rows, in b and c alike. */
        int stride;
        /** Smaller results are raised to this: 0 gives ReLU. */
        float floor;

        /** Where the columns of b that are being worked on lie, and the distance between their rows. */
        float[] panel = {};

        int panelFrom;
        int panelStep;
        /** Room for a copy of them. */
        float[] packed = {};

        Product left(float[] values, int from, int rowStep, int depthStep) {
            a = values;
            aFrom = from;
            aRowStep = rowStep;
            aDepthStep = depthStep;
            return this;
        }

        Product right(float[] values, int from, int rowStride) {
            b = values;
            bFrom = from;
            stride = rowStride;
            return this;
        }

        Product plus(float[] values, int from) {
            bias = values;
            biasFrom = from;
            return this;
        }

        Product into(float[] values, int from, boolean rectified) {
            c = values;
            cFrom = from;
            floor = rectified ? 0 : Float.NEGATIVE_INFINITY;
            return this;
        }
    }

    void multiply(Product product, int rows, int columns, int depth);

    /** Writes the sum of each column. */
    void sumColumns(float[] matrix, int rows, int columns, float[] sums, int sumsFrom);

    /** Zeroes each gradient whose unit was not active. */
    void gate(float[] gradients, float[] activations, int count);

    /** Replaces values that are 0 or less by their exponentials. */
    void exp(float[] values, int count);

    void adam(float[] parameters, float[] gradients, float[] firstMoments, float[] secondMoments, float rate);

    private static Kernels fastest() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return new PlainKernels();
        }
        try {
            return Class.forName(Kernels.class.getPackageName() + ".VectorKernels")
                    .asSubclass(Kernels.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("This build of cmdp4j-nn lacks its vector kernels.", e);
        }
    }
}
