package io.cmdp4j.nn.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cmdp4j.core.InvalidInputException;
import java.util.List;
import org.junit.jupiter.api.Test;

class EnginesTest {
    /** No class of DJL is touched while the properties are cleared. */
    @Test
    void djlIsToldToStayOffline() {
        List<String> names = List.of("OPT_OUT_TRACKING", "ai.djl.offline");
        try {
            names.forEach(System::clearProperty);
            Engines.keepDjlOffline();

            assertThat(names).extracting(System::getProperty).containsExactly("true", "true");
        } finally {
            names.forEach(name -> System.setProperty(name, "true"));
        }
    }

    @Test
    void anAbsentGpuIsExplained() {
        assertThatThrownBy(() -> Engines.pytorch("gpu:99"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("device is gpu:99, but PyTorch finds ")
                .hasMessageContaining("Use the device cpu or auto");
    }

    @Test
    void narrowNetworksTrainOnTheJvmAndWideOnesOnPytorch() {
        assertThat(Engines.fastest("cpu", 32).description()).isEqualTo("jvm");
        assertThat(Engines.fastest("cpu", 1024).description()).matches("pytorch .* on cpu");
    }
}
