package io.cmdp4j.planning.internal.results;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.TopUpRule;
import io.cmdp4j.core.internal.NamedRule;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.Bound;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.Conflict;
import io.cmdp4j.trainers.ProductPolicy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;

/** An outcome in a planner's words, a sentence at a time. */
public final class Verdicts {
    private static final int MOST_LIMITS_TOLD = 12;
    private static final double ROUNDING = 1e-7;

    private final Outcome outcome;
    private final Problem problem;
    private final Comparison comparison;

    /** The sentences about an outcome. */
    public Verdicts(Outcome outcome) {
        this.outcome = outcome;
        problem = outcome.problem();
        comparison = outcome.comparison();
    }

    /** What the figures are. */
    public String units() {
        return "Per period (" + problem.criterion() + ")"
                + (problem.environments().size() > 1
                        ? ", over " + Words.count(problem.environments().size(), "product")
                        : "")
                + (isExact() ? ", computed exactly." : "; ± is a 95% interval.");
    }

    /** A share with its interval, in per cent. */
    public static String percent(Estimate share) {
        DoubleFunction<String> percent =
                value -> String.format(Locale.ROOT, "%.2f%%", Math.abs(value) < 5e-5 ? 0 : 100 * value);
        return percent.apply(share.mean()) + (share.ci95() == 0 ? "" : " ± " + percent.apply(share.ci95()));
    }

    /** All that there is to say: the limits, the bound and the caveats. */
    public List<String> all() {
        return Stream.of(limits(), bound(), caveats()).flatMap(List::stream).toList();
    }

    /** One for each limit; where there are many, those that are missed and the count of the rest. */
    private List<String> limits() {
        List<Constraint> limits = problem.constraints();
        List<String> sentences = new ArrayList<>();
        for (int index = 0; index < limits.size(); index++) {
            if (limits.size() <= MOST_LIMITS_TOLD || !comparison.evaluation().meets(limits.get(index))) {
                sentences.add(limit(index));
            }
        }
        if (limits.size() > MOST_LIMITS_TOLD) {
            sentences.add((limits.size() - sentences.size()) + " of the " + limits.size()
                    + " limits are met; result.json lists them.");
        }
        sentences.addAll(conflicts());
        return sentences;
    }

    /** Where the policy does not clearly win, and which products keep a rule. */
    private List<String> caveats() {
        List<String> sentences = new ArrayList<>();
        for (String id : comparison.baselines().keySet()) {
            Estimate saving = comparison.savingOver(id);
            if (!comparison.evaluation().meetsAllLimits()
                    && comparison.baseline(id).meetsAllLimits()) {
                sentences.add(id + " keeps the limits, and our policy does not.");
            } else if (!comparison.baseline(id).meetsAllLimits()) {
                sentences.add(id + " misses a limit, so its " + problem.objective() + " is no fair comparison.");
            } else if (saving.mean() + saving.ci95() < -ROUNDING) {
                sentences.add(
                        "Our policy loses to " + id + " by " + percent(new Estimate(-saving.mean(), saving.ci95()))
                                + ". Prefer that rule, or train for more iterations.");
            } else if (saving.mean() - saving.ci95() <= ROUNDING) {
                sentences.add(
                        "Our policy is no better than " + id + (saving.ci95() > 0 ? ", within the interval." : "."));
            }
        }
        List<String> onRules = comparison.policy().products().stream()
                .filter(product -> product.mixture().likeliest() instanceof TopUpRule
                        || product.mixture().likeliest() instanceof NamedRule)
                .map(ProductPolicy::name)
                .toList();
        if (!onRules.isEmpty()) {
            sentences.add("Nothing learned beat the tuned rule for " + Words.list(onRules, "and")
                    + ", so our policy keeps the rule there.");
        }
        return sentences;
    }

    /** How far from the best possible the policy is, and on what that rests; nothing if no bound was computed. */
    private List<String> bound() {
        return outcome.bound().stream()
                .flatMap(bound -> Stream.concat(gap(bound).stream(), caps(bound).stream()))
                .toList();
    }

    private Optional<String> gap(Bound bound) {
        if (!Double.isFinite(bound.value())) {
            return outcome.conflicts().isEmpty() ? Optional.of("No policy can keep these limits.") : Optional.empty();
        }
        String best = problem.objective() + " "
                + Words.rounded(bound.value(), bound.lastMove() > ROUNDING * Math.abs(bound.value()) ? 5 : 7);
        Estimate gap = outcome.gapTo(bound);
        if (!comparison.evaluation().meetsAllLimits()) {
            return Optional.of("The limits can be kept, at best with " + best + ".");
        }
        if (gap.ci95() == 0 && gap.mean() <= ROUNDING) {
            return Optional.of("Our policy is the best possible.");
        }
        return Optional.of("Our policy is within " + Words.rounded(100 * Math.max(0, gap.mean() + gap.ci95()), 2)
                + "% of the best possible, " + best + ".");
    }

    private static Optional<String> caps(Bound bound) {
        if (bound.caps().isEmpty()) {
            return Optional.empty();
        }
        int lowest = Collections.min(bound.caps().values());
        int highest = Collections.max(bound.caps().values());
        boolean moved = Double.isFinite(bound.value()) && bound.lastMove() > ROUNDING * Math.abs(bound.value());
        return Optional.of("That is with " + bound.cappedLevel() + " capped at " + lowest
                + (highest > lowest ? " to " + highest + " by product" : "") + ", where the value had stopped moving"
                + (moved ? " (by " + Words.rounded(bound.lastMove(), 1) + " in the last raise)" : "")
                + ": evidence, not a proof.");
    }

    private List<String> conflicts() {
        List<String> sentences = new ArrayList<>();
        List<String> together = new ArrayList<>();
        for (Conflict conflict : outcome.conflicts()) {
            Constraint limit = conflict.limit();
            String best = "the " + (limit.isUpper() ? "lowest" : "highest") + " reachable " + limit.subject() + " is ";
            if (limit.excess(conflict.bestAlone()) > 0) {
                sentences.add(
                        "No policy can keep " + limit + ": " + best + Words.rounded(conflict.bestAlone(), 6) + ".");
            } else {
                together.add(limit.toString());
                conflict.bestWithOthers()
                        .ifPresent(value ->
                                sentences.add("With the other limits kept, " + best + Words.rounded(value, 6) + "."));
            }
        }
        if (together.size() > 1) {
            sentences.add(
                    0,
                    "These limits conflict, and no policy can keep them together: " + Words.list(together, "and")
                            + ".");
        }
        return sentences;
    }

    private boolean isExact() {
        return Stream.concat(
                        Stream.of(comparison.evaluation()),
                        comparison.baselines().keySet().stream().map(comparison::baseline))
                .allMatch(evaluation -> problem.measureNames().stream()
                        .allMatch(name -> evaluation.measure(name).ci95() == 0));
    }

    private String limit(int index) {
        Constraint limit = problem.constraints().get(index);
        Estimate value = comparison.evaluation().value(limit);
        boolean trained = !outcome.shadowPrices().isEmpty();
        if (!comparison.evaluation().meets(limit)) {
            return limit + ": NOT MET. "
                    + (trained && outcome.conflicts().isEmpty() ? "The best value reached is " : "The value is ")
                    + value + ".";
        }
        if (!trained || !outcome.conflicts().isEmpty()) {
            return limit + ": met (" + value + ").";
        }
        double price = outcome.shadowPrices().get(index);
        if (price == 0) {
            return limit + ": met (" + value + "), and it does not bind: its shadow price is 0.";
        }
        // About a hundredth of the limit, as a power of ten.
        double step = limit.limit() == 0 ? 0.01 : Math.pow(10, Math.floor(Math.log10(Math.abs(limit.limit()))) - 2);
        return limit + ": met (" + value + "). Its shadow price is " + Words.rounded(price, 3) + ": tightening it by "
                + Words.rounded(step, 1) + (problem.maximizes() ? " lowers " : " raises ") + problem.objective()
                + " by about "
                + Words.rounded(price * step, 2) + " a period.";
    }
}
