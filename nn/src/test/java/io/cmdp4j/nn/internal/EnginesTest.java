package io.cmdp4j.nn.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cmdp4j.core.InvalidInputException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

    @ParameterizedTest
    @ValueSource(strings = {"gpu", "gpu:99"})
    void anAbsentGpuIsExplained(String device) {
        assertThatThrownBy(() -> Engines.pytorch(device))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("device is " + device + ", but PyTorch finds ")
                .hasMessageContaining("Use the device cpu or auto");
    }

    @Test
    void narrowNetworksTrainOnTheJvmAndWideOnesOnPytorch() {
        assertThat(Engines.fastest("cpu", 32).description()).isEqualTo("jvm");
        assertThat(Engines.fastest("cpu", 1024).description()).matches("pytorch .* on cpu");
    }
}
