package io.cmdp4j.trainers.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.nn.internal.Network;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReturnsTest {
    /** Two paths of three periods, interleaved. The backups exceed the values by 1 on average. */
    private final Experience experience = new Experience(2, 3, new Network(1, 2), false);

    @BeforeEach
    void fill() {
        System.arraycopy(new double[] {3, 1, 5, 2, 9, 4}, 0, experience.backups, 0, 6);
        System.arraycopy(new double[] {2, 2, 4, 4, 4, 2}, 0, experience.values, 0, 6);
        System.arraycopy(new double[] {4, 4, 4, 2, 7, 7}, 0, experience.nextValues, 0, 6);
    }

    @Test
    void withNoTraceAReturnIsTheBackupLessTheDrift() {
        assertThat(Returns.lambda(experience, 0.9, 0, true)).containsExactly(2, 0, 4, 1, 8, 3);
    }

    @Test
    void laterSurprisesFlowBackAlongTheirOwnPath() {
        assertThat(Returns.lambda(experience, 1, 0.5, true)).containsExactly(3, -1.25, 6, 1.5, 8, 3);
        assertThat(Returns.lambda(experience, 0.5, 0.5, true)).containsExactly(2.25, -0.6875, 5, 1.25, 8, 3);
    }

    @Test
    void aRestartCutsTheTrace() {
        experience.restarted[2] = true;

        assertThat(Returns.lambda(experience, 1, 0.5, true)).containsExactly(2, -1.25, 4, 1.5, 8, 3);
    }

    @Test
    void explorationCutsTheTraceAfterAPolicysBackupAndBeforeAnActions() {
        experience.explored[3] = true;

        assertThat(Returns.lambda(experience, 1, 0.5, true)).containsExactly(3, -1.5, 6, 1, 8, 3);
        assertThat(Returns.lambda(experience, 1, 0.5, false)).containsExactly(3, 0, 6, 1.5, 8, 3);
    }
}
