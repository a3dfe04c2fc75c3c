package io.cmdp4j.nn.internal;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Objects;
import java.util.Properties;

/** Makes engines. This class uses none of DJL's, so that it can switch off DJL's network access before DJL loads. */
public final class Engines {
    /** Up to this width the JVM's kernels beat PyTorch on a CPU, whose time goes on dispatch. */
    private static final int WIDEST_FOR_JVM = 256;

    private Engines() {}

    /** DJL's PyTorch engine on {@code cpu}, {@code gpu}, {@code gpu:N} or {@code auto}. */
    public static Engine pytorch(String device) {
        keepDjlOffline();
        if (!hasResource("ai/djl/pytorch/engine/PtEngine.class")) {
            throw new InvalidInputException("engine is pytorch, but DJL's PyTorch engine is not on the class path. "
                    + "Add the dependencies in docs/engines.md, or use the engine jvm.");
        }
        return new TorchEngine(device.replace(":", ""));
    }

    /** The faster engine for a device and the widest hidden layer. */
    public static Engine fastest(String device, int width) {
        boolean gpu = device.startsWith("gpu") || (device.equals("auto") && hasCudaLibraries());
        boolean wide = width > WIDEST_FOR_JVM && hasResource("native/lib/pytorch.properties");
        return gpu || wide ? pytorch(device) : new JvmEngine();
    }

    /** Otherwise DJL asks a cloud metadata address who it is, reports home, and downloads libraries that it lacks. */
    static void keepDjlOffline() {
        String optOut = System.getenv("OPT_OUT_TRACKING");
        if (optOut != null && !Boolean.parseBoolean(optOut)) {
            throw new InvalidInputException("OPT_OUT_TRACKING is " + Words.shortened(optOut)
                    + " in the environment, where it would let DJL report its use. Unset it, or use the engine jvm.");
        }
        System.setProperty("OPT_OUT_TRACKING", "true");
        System.getProperties().putIfAbsent("ai.djl.offline", "true");
    }

    static InvalidInputException absentGpu(String device, int gpus) {
        return new InvalidInputException("device is " + device.replaceFirst("(\\d)", ":$1") + ", but PyTorch finds "
                + (gpus == 0 ? "no GPU" : "only " + Words.count(gpus, "GPU"))
                + ". Use the device cpu or auto, or add PyTorch's CUDA libraries as docs/engines.md describes.");
    }

    private static boolean hasResource(String name) {
        return Engines.class.getResource("/" + name) != null;
    }

    /** Read from the native jar's own description, which spares loading PyTorch only to learn that it has no GPU. */
    private static boolean hasCudaLibraries() {
        if (Objects.requireNonNullElse(System.getenv("PYTORCH_FLAVOR"), "").startsWith("cu")) {
            return true;
        }
        URL description = Engines.class.getResource("/native/lib/pytorch.properties");
        if (description == null) {
            return false;
        }
        try (InputStream in = description.openStream()) {
            Properties properties = new Properties();
            properties.load(in);
            return properties.getProperty("flavor", "").startsWith("cu");
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read " + description, e);
        }
    }
}
