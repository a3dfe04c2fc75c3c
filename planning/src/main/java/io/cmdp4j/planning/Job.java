package io.cmdp4j.planning;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.planning.internal.job.JobReader;
import io.cmdp4j.planning.internal.job.ProblemTypes;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.operations.RunTraining;
import io.cmdp4j.planning.internal.run.TrainingBackend;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.internal.training.Listeners;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * What to plan, within which limits, and how to train. Immutable. Bad input is an {@link InvalidInputException}, which
 * says where the fault lies and what to do.
 */
public final class Job {
    private final ResolvedJob job;
    private final String name;
    private final ProblemTypes types;
    private final TrainingListener listener;

    /** Reading counts toward the time that a run records. */
    private final Duration reading;

    private Job(ResolvedJob job, String name, ProblemTypes types, TrainingListener listener, Duration reading) {
        this.job = job;
        this.name = name;
        this.types = types;
        this.listener = listener;
        this.reading = reading;
    }

    static Job of(String name, ProblemTypes types, Function<JobReader, ResolvedJob> source) {
        long start = System.nanoTime();
        ResolvedJob job = source.apply(new JobReader(types));
        return new Job(job, name, types, Listeners.LOGGING, Duration.ofNanos(System.nanoTime() - start));
    }

    /** Reads a job file and its tables. Each change is as for {@code --set}, such as {@code training.effort=quick}. */
    public static Job read(Path file, String... changes) {
        return read(file, List.of(changes), new ProblemTypes(List.of()));
    }

    /** Not API: reads a job that may be of a plug-in's type. */
    public static Job read(Path file, List<String> changes, ProblemTypes types) {
        return of(
                String.valueOf(file.getFileName()),
                types,
                reader -> reader.changing(changes).read(file));
    }

    /** Starts a job that orders stock by a forecast of these sales. */
    public static JobBuilder forSales(Sales sales) {
        return new JobBuilder(sales);
    }

    /** How the input was understood, and what in it deserves a second look. */
    public List<String> notes() {
        return List.copyOf(job.notes());
    }

    /** The same job, whose trainings report to one more listener. */
    public Job watchedBy(TrainingListener watcher) {
        return new Job(job, name, types, Listeners.adding(listener, watcher), reading);
    }

    /** Trains into a new or empty folder. */
    public Run train(Path folder) {
        return train(folder, RunTraining.Existing.REFUSE);
    }

    /** Replaces the run that a folder may hold, which orders until the new one is complete: {@code --overwrite}. */
    public Run overwrite(Path folder) {
        return train(folder, RunTraining.Existing.OVERWRITE);
    }

    /** Goes on from a folder's last checkpoint, or starts if it has none: {@code --resume}. */
    public Run resume(Path folder) {
        return train(folder, RunTraining.Existing.RESUME);
    }

    private Run train(Path folder, RunTraining.Existing existing) {
        training().run(new TrainingBackend.Local(folder), existing, listener, UnaryOperator.identity());
        return Run.open(folder, types);
    }

    /** Not API: its training, for a command that chooses where it runs. Throws if the method does not suit. */
    public RunTraining training() {
        return new RunTraining(job, name, Instant.now().minus(reading));
    }

    /** Not API: all that was read. */
    public ResolvedJob resolved() {
        return job;
    }
}
