package io.cmdp4j.benchmarks;

import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import java.nio.file.Path;
import java.util.List;

/** Reads the jobs of the benchmarks that hand a problem straight to a trainer. */
final class Jobs {
    private Jobs() {}

    /** A job whose problem says all there is to know, which that of a forecast does not. */
    static ResolvedJob read(Path file, List<String> changes) {
        ResolvedJob job = ResolvedJob.read(file, changes);
        if (job.forecast().isPresent()) {
            throw new InvalidInputException(
                    file + " follows a forecast. Use the benchmark backtests, or add problem.demand_model=fixed.");
        }
        return job;
    }
}
