package io.cmdp4j.trainers.internal.rules;

import io.cmdp4j.core.RuleFamily;
import io.cmdp4j.trainers.internal.lp.DualPrices;
import io.cmdp4j.trainers.internal.selection.BaselineTuner;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** One group's side of a {@link BaselineTuner}: a search on short simulations, and one on long ones. */
public final class RuleTuner {
    /** How many starts are followed down to a local optimum, for each parameter of the family. */
    private static final double RESTARTS_PER_PARAMETER = 0.7;

    private static final int FEWEST_RACING = 3;

    private final RuleFamily family;
    private final RuleSearch rough;
    private final RuleSearch fine;
    private final Set<List<Integer>> starts = new LinkedHashSet<>();
    private boolean hasRaced;

    /** A tuner whose rules count toward these limits. If it {@code batches}, it calls its estimators seldom. */
    public RuleTuner(
            RuleFamily family,
            int[] limits,
            RuleSearch.Estimator brief,
            RuleSearch.Estimator lengthy,
            boolean batches) {
        this.family = family;
        rough = new RuleSearch(family, limits, brief, batches);
        fine = new RuleSearch(family, limits, lengthy, batches);
    }

    /** Tries the family's own starts, and these. */
    public RuleSearch.Offer begin(List<List<Integer>> moreStarts) {
        starts.addAll(family.starts());
        starts.addAll(moreStarts);
        rough.tryAll(starts);
        return rough.offer();
    }

    /** Descends from the rules in use. The long simulations only polish. */
    public RuleSearch.Offer respond(boolean finely, DualPrices duals, int offered) {
        RuleSearch search = finely ? fine : rough;
        int stride = finely ? Math.min(2, family.widestStride()) : family.widestStride();
        search.chosen(duals).forEach(rule -> search.descend(rule, stride, 1, duals));
        return search.offer(duals, offered);
    }

    /**
     * Descends from the best starts. After each length of stride, the worse half drops out. A later race begins with
     * the last few.
     */
    public RuleSearch.Offer race(DualPrices duals, int offered) {
        Collection<List<Integer>> racing = starts;
        int left = (int)
                Math.ceil(RESTARTS_PER_PARAMETER * starts.iterator().next().size());
        left = hasRaced ? Math.min(left, FEWEST_RACING) : left;
        for (int stride = family.widestStride(); stride >= 1; stride /= 2) {
            int length = stride;
            racing = rough.bestOf(racing, left, duals.costWeight(), duals.prices()).stream()
                    .map(start -> rough.descend(start, length, length, duals))
                    .distinct()
                    .toList();
            left = Math.max(FEWEST_RACING, (left + 1) / 2);
        }
        hasRaced = true;
        return rough.offer(duals, offered);
    }

    /** Takes so many of the best rules on to the long simulations. */
    public RuleSearch.Offer refine(DualPrices duals, int best) {
        fine.tryAll(rough.shortlist(duals, best));
        return fine.offer();
    }

    public List<List<Integer>> shortlist(DualPrices duals, int best) {
        return fine.shortlist(duals, best);
    }
}
