package io.cmdp4j.nn.internal;

import java.util.List;

/** Trains each network by itself on the calling thread, where small ones stay in the processor's cache. */
public final class JvmEngine implements Engine {
    private final Kernels kernels;

    /** An engine with the fastest kernels that this JVM allows. */
    public JvmEngine() {
        this(Kernels.FASTEST);
    }

    JvmEngine(Kernels kernels) {
        this.kernels = kernels;
    }

    /** Whether the JVM was started with {@code --add-modules jdk.incubator.vector}. */
    public static boolean isVectorized() {
        return !(Kernels.FASTEST instanceof PlainKernels);
    }

    @Override
    public int stackSize() {
        return 1;
    }

    @Override
    public void teach(List<Lesson> lessons, Loss loss, int batchSize, double learningRate) {
        for (Lesson lesson : lessons) {
            Trainee trainee = lesson.trainee();
            Backward backward = new Backward(kernels, trainee.network(), batchSize);
            for (int first = 0; first < lesson.samples(); first += batchSize) {
                kernels.adam(
                        trainee.network().parameters(),
                        backward.gradient(lesson, loss, first, Math.min(batchSize, lesson.samples() - first)),
                        trainee.firstMoments(),
                        trainee.secondMoments(),
                        trainee.nextRate(learningRate));
            }
        }
    }

    @Override
    public String description() {
        return kernels instanceof PlainKernels ? "jvm (plain loops)" : "jvm";
    }
}
