package io.cmdp4j.planning.internal.results;

import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Problem;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.internal.log.Differences;
import io.cmdp4j.trainers.internal.log.LogEnvironment;
import io.cmdp4j.trainers.internal.training.ResultWarnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What there is to say of a policy on a log, beyond its figures.
 *
 * @param differences where it acts otherwise than the log
 * @param doubt that the log cannot tell what it leads to, if that is so
 */
public record LogFindings(Differences differences, Optional<String> doubt) {
    static Optional<LogFindings> of(Problem problem, Comparison comparison) {
        return LogEnvironment.of(problem)
                .map(log -> new LogFindings(
                        log.differences(comparison.policy().mixtures().get(0).likeliest()),
                        ResultWarnings.ofLog(problem, comparison.policy())));
    }

    List<String> sentences(Problem problem, Scores scores) {
        Estimate gain = scores.ours().gainOver(scores.baseline(LogEnvironment.OWN_POLICY), List.of());
        List<String> sentences = new ArrayList<>(List.of("Our policy would act otherwise than the log in "
                + Math.round(100 * differences.share()) + "% of its rows."));
        doubt.ifPresent(sentences::add);
        if (!(gain.mean() > gain.ci95())) {
            sentences.add("The log does not show that our policy does better on " + problem.objective()
                    + ", so no gain is claimed.");
        }
        return sentences;
    }
}
