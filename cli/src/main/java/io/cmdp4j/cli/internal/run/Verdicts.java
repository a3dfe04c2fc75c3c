package io.cmdp4j.cli.internal.run;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.TopUpRule;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.ProductPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** An outcome in a planner's words, a sentence at a time. */
public final class Verdicts {
    private static final int MOST_LIMITS_TOLD = 12;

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
                + (comparison.evaluation().objective().ci95() > 0
                                || !comparison.baselines().isEmpty()
                        ? "; ± is a 95% interval."
                        : ".");
    }

    /** A share with its interval, in per cent. */
    public static String percent(Estimate share) {
        return String.format(Locale.ROOT, "%.2f%% ± %.2f%%", 100 * share.mean(), 100 * share.ci95());
    }

    /** One for each limit; where there are many, those that are missed and the count of the rest. */
    public List<String> limits() {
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
        return sentences;
    }

    /** Where the policy does not clearly win, and which products keep a rule. */
    public List<String> caveats() {
        List<String> sentences = new ArrayList<>();
        for (String id : comparison.baselines().keySet()) {
            Estimate saving = comparison.savingOver(id);
            if (!comparison.evaluation().meetsAllLimits()
                    && comparison.baseline(id).meetsAllLimits()) {
                sentences.add(id + " keeps the limits, and our policy does not.");
            } else if (!comparison.baseline(id).meetsAllLimits()) {
                sentences.add(id + " misses a limit, so its " + problem.objective() + " is no fair comparison.");
            } else if (saving.mean() + saving.ci95() < 0) {
                sentences.add(
                        "Our policy loses to " + id + " by " + percent(new Estimate(-saving.mean(), saving.ci95()))
                                + ". Prefer that rule, or train for more iterations.");
            } else if (saving.mean() - saving.ci95() <= 0) {
                sentences.add("Our policy is no better than " + id + ", within the interval.");
            }
        }
        List<String> onRules = comparison.policy().products().stream()
                .filter(product -> product.mixture().likeliest() instanceof TopUpRule)
                .map(ProductPolicy::name)
                .toList();
        if (!onRules.isEmpty()) {
            sentences.add("Nothing learned beat the tuned rule for " + Words.list(onRules, "and")
                    + ", so our policy keeps the rule there.");
        }
        return sentences;
    }

    private String limit(int index) {
        Constraint limit = problem.constraints().get(index);
        Estimate value = comparison.evaluation().value(limit);
        boolean trained = !outcome.shadowPrices().isEmpty();
        if (!comparison.evaluation().meets(limit)) {
            return limit + ": NOT MET. " + (trained ? "The best value reached is " : "The value is ") + value + ".";
        }
        if (!trained) {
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
