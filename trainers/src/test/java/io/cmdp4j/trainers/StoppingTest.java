package io.cmdp4j.trainers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoppingTest {
    private static final Problem PROBLEM = new Chores(0).problem(0.3);

    /** Wishes to stop from the start of a phase, and notes the phases. */
    private record StopsIn(String phase, List<String> phases) implements TrainingListener {
        @Override
        public void phaseStarted(String description) {
            phases.add(description);
        }

        @Override
        public boolean shouldStop() {
            return phases.stream().anyMatch(begun -> begun.startsWith(phase));
        }
    }

    /** A phase that had been finished would be in the checkpoint, and would not begin again. */
    @ParameterizedTest
    @CsvSource({"NEURAL, Tuning", "NEURAL, Choosing", "EXACT, Tuning", "EXACT, Solving"})
    void aStopIsHeardWithinAPhaseAndChangesNoResult(Training.Method method, String phase, @TempDir Path folder) {
        Trainer trainer = new Trainer(Settings.defaults()
                        .with(Training.METHOD, method)
                        .with(Training.ITERATIONS, 4)
                        .with(Training.PATHS, 8)
                        .with(Training.HIDDEN_LAYERS, List.of(4))
                        .with(Evaluator.PERIODS, 2000))
                .watchedBy(new TrainingListener() {});
        StopsIn stopping = new StopsIn(phase, new ArrayList<>());
        StopsIn watching = new StopsIn("No such phase", new ArrayList<>());

        assertThatThrownBy(() ->
                        trainer.checkpointingIn(folder).watchedBy(stopping).train(PROBLEM))
                .isInstanceOf(CancellationException.class);
        TrainingResult resumed =
                trainer.checkpointingIn(folder).watchedBy(watching).train(PROBLEM);

        TrainingResult whole = trainer.train(PROBLEM);
        assertThat(stopping.phases()).last().asString().startsWith(phase);
        assertThat(watching.phases()).anyMatch(begun -> begun.startsWith(phase));
        assertThat(resumed.history()).isEqualTo(whole.history());
        assertThat(resumed.evaluation().objective())
                .isEqualTo(whole.evaluation().objective());
    }
}
