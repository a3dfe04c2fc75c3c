package io.cmdp4j.trainers;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class IgnoredKeysTest {
    private static final Problem CHORES = new Chores(0).problem(0.3);
    private static final Problem COPIES = Problem.ofCopies(CopiesTest.Effort::new)
            .under(Criterion.episodes(5))
            .maximize("gain");
    private static final String NETWORKS =
            "networks=own hidden_layers=4 batch_size=7 learning_rate=0.1 learning_rate_decay=false trace=0.1 projection=l2 targets=sampled engine=jvm device=cpu ";
    private static final String SAMPLES =
            "steps=99 paths=8 path_steps=3 exploration=0.5 entropy=0.5 features=false basis=quadratic ";
    private static final String LOOP =
            "local_iterations=2 step_schedule=decreasing scaled_steps=false warm_start=false keep_rules=false output=average snapshots=2 ";
    private static final Settings BRIEF = Settings.defaults().with(Evaluator.PERIODS, 2000);

    private final List<String> heard = new ArrayList<>();

    private Trainer trainer(Settings settings) {
        return new Trainer(settings).watchedBy(new TrainingListener() {
            @Override
            public void warned(String message) {
                if (message.contains("has no effect")) {
                    heard.add(message);
                }
            }
        });
    }

    /** Each of these keys gets a warning, and together they change nothing. */
    private void assertIgnored(Problem problem, Settings plain, String changes) {
        Settings changed = plain;
        List<String> names = new ArrayList<>();
        for (String change : changes.trim().split(" ", -1)) {
            String[] parts = change.split("=", -1);
            names.add(parts[0]);
            Key<?> key = Training.KEYS.stream()
                    .filter(any -> any.name().equals(parts[0]))
                    .findFirst()
                    .orElseThrow();
            changed = changed.withWritten(key, key.equals(Training.HIDDEN_LAYERS) ? List.of(parts[1]) : parts[1]);
        }
        TrainingResult expected = trainer(plain).train(problem);
        assertThat(heard).isEmpty();

        TrainingResult result = trainer(changed).train(problem);

        assertThat(heard)
                .map(warning -> warning.substring(0, warning.indexOf(' ')))
                .containsExactlyInAnyOrderElementsOf(names);
        assertThat(result.history()).isEqualTo(expected.history());
        assertThat(result.evaluation().objective())
                .isEqualTo(expected.evaluation().objective());
        heard.clear();
    }

    @Test
    void copiesSayWhatTheyIgnore() {
        assertIgnored(
                COPIES,
                BRIEF.with(Training.ITERATIONS, 3).with(Training.ENTROPY, 0.1),
                LOOP.replace("warm_start=false ", "")
                        + "networks=own learning_rate_decay=false exploration=0.5 projection=l2 targets=sampled features=false basis=quadratic");
    }

    @Test
    void eachMethodSaysWhatItIgnores() {
        Settings few = BRIEF.with(Training.ITERATIONS, 3);

        assertIgnored(CHORES, few.with(Training.PATHS, 8).with(Training.HIDDEN_LAYERS, List.of(4)), "basis=quadratic");
        assertIgnored(CHORES, few.with(Training.METHOD, Training.Method.LINEAR).with(Training.PATHS, 16), NETWORKS);
        assertIgnored(CHORES, few.with(Training.METHOD, Training.Method.TABULAR), NETWORKS + SAMPLES);
        assertIgnored(
                CHORES,
                BRIEF.with(Training.METHOD, Training.Method.EXACT).with(Training.THREADS, 1),
                NETWORKS + SAMPLES + LOOP + "iterations=5 patience=2 step_size=3");
    }

    @Test
    void aDefaultGetsNoWarningAndAFrontierWarnsOnce() {
        Settings settings = BRIEF.with(Training.METHOD, Training.Method.EXACT)
                .with(Training.OUTPUT, Training.Output.BEST)
                .with(Training.PATHS, 8);

        trainer(settings).frontier(CHORES, List.of(CHORES.constraints(), List.of(Constraint.atMost("used", 0.5))));

        assertThat(heard)
                .containsExactly(
                        "paths has no effect, since only the methods neural and linear learn from simulated periods. Leave it out.");
    }
}
