package io.cmdp4j.trainers.internal.mixing;

import io.cmdp4j.core.RuleFamily;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** One party's side of a {@link BaselineTuner}: a search on short simulations, and one on long ones. */
public final class RuleTuner {
    /** How many starts are followed down to a local optimum, for each parameter of the family. */
    private static final double RESTARTS_PER_PARAMETER = 0.7;

    private static final int FEWEST_RACING = 3;

    private final RuleFamily family;
    private final RuleSearch rough;
    private final RuleSearch fine;
    private final Set<List<Integer>> starts = new LinkedHashSet<>();
    private boolean hasRaced;

    /** A tuner whose rules count toward the limits with these indices. If it {@code batches}, it calls its gauges seldom. */
    public RuleTuner(
            RuleFamily family, int[] limits, RuleSearch.Gauge brief, RuleSearch.Gauge lengthy, boolean batches) {
        this.family = family;
        rough = new RuleSearch(family, limits, brief, batches);
        fine = new RuleSearch(family, limits, lengthy, batches);
    }

    /** Tries the family's own starts, and these. */
    RuleSearch.Offer begin(List<List<Integer>> moreStarts) {
        starts.addAll(family.starts());
        starts.addAll(moreStarts);
        rough.tryAll(starts);
        return rough.offer();
    }

    /** Descends from the rules in use. The long simulations only polish. */
    RuleSearch.Offer respond(boolean finely, Quote quote, int offered) {
        RuleSearch search = finely ? fine : rough;
        int stride = finely ? Math.min(2, family.widestStride()) : family.widestStride();
        search.chosen(quote).forEach(rule -> search.descend(rule, stride, 1, quote));
        return search.offer(quote, offered);
    }

    /** Descends from the best starts. After each length of stride, the worse half drops out. A later race begins with the last few. */
    RuleSearch.Offer race(Quote quote, int offered) {
        Collection<List<Integer>> racing = starts;
        int left = (int)
                Math.ceil(RESTARTS_PER_PARAMETER * starts.iterator().next().size());
        left = hasRaced ? Math.min(left, FEWEST_RACING) : left;
        for (int stride = family.widestStride(); stride >= 1; stride /= 2) {
            int length = stride;
            racing = rough.bestOf(racing, left, quote.costWeight(), quote.prices()).stream()
                    .map(start -> rough.descend(start, length, length, quote))
                    .distinct()
                    .toList();
            left = Math.max(FEWEST_RACING, (left + 1) / 2);
        }
        hasRaced = true;
        return rough.offer(quote, offered);
    }

    /** Takes so many of the best rules on to the long simulations. */
    RuleSearch.Offer refine(Quote quote, int best) {
        fine.tryAll(rough.shortlist(quote, best));
        return fine.offer();
    }

    List<List<Integer>> shortlist(Quote quote, int best) {
        return fine.shortlist(quote, best);
    }
}
