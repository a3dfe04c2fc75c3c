package io.cmdp4j.planning.internal.results;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Estimate;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.EpisodeEnvironment;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.Bound;
import io.cmdp4j.trainers.Conflict;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An outcome in a planner's words, a sentence at a time. */
public final class Verdicts {
    static final String EXCUSED = "So small a miss is within chance, and the limit counts as met.";

    private static final int MOST_LIMITS_TOLD = 12;
    private static final int MOST_PRODUCTS_TOLD = 12;
    private static final double ROUNDING = 1e-7;

    private final Outcome outcome;
    private final Problem problem;
    private final Scores scores;

    /** The sentences about an outcome. */
    public Verdicts(Outcome outcome) {
        this.outcome = outcome;
        problem = outcome.problem();
        scores = outcome.scores();
    }

    /** What the figures are. */
    public String units() {
        if (outcome.followsForecast()) {
            return "Per " + outcome.periodNoun().orElseThrow()
                    + ", simulated on the forecasts of the latest weeks that training saw; ± is a 95% interval.";
        }
        return (problem.criterion().isEpisodic() ? "Per episode (" : "Per period (") + problem.criterion() + ")"
                + (problem.environments().size() > 1
                        ? ", over " + Words.count(problem.environments().size(), "product")
                        : "")
                + (isExact()
                        ? ", computed exactly."
                        : (outcome.log().isPresent() ? ", estimated from the log's held-out rows" : "")
                                + "; ± is a 95% interval.");
    }

    /** All that there is to say: the limits, the bound and the caveats. Real days have their own sentences. */
    public List<String> all() {
        if (!outcome.simulates()) {
            return limits();
        }
        List<String> length = problem.criterion().isEpisodic()
                ? List.of(
                        "An episode lasts " + scores.ours().measure(EpisodeEnvironment.LENGTH) + " periods on average.")
                : List.of();
        List<String> caveats =
                outcome.log().map(log -> log.sentences(problem, scores)).orElseGet(this::caveats);
        return Stream.of(length, limits(), exceedances(), bound(), caveats, money())
                .flatMap(List::stream)
                .toList();
    }

    /** One for each limit; where there are many, those that are missed and the count of the rest. */
    private List<String> limits() {
        List<Constraint> limits = problem.constraints();
        List<String> sentences = new ArrayList<>();
        boolean decided = outcome.decidingDays().isPresent();
        for (int index = 0; index < limits.size(); index++) {
            if (limits.size() <= MOST_LIMITS_TOLD || (!decided && !scores.meets(scores.ours(), limits.get(index)))) {
                (decided ? besideRealDays(index) : Optional.of(limit(index))).ifPresent(sentences::add);
            }
        }
        if (limits.size() > MOST_LIMITS_TOLD && !decided) {
            int close = scores.excused().getOrDefault(scores.ours(), Set.of()).size();
            sentences.add((limits.size() - sentences.size()) + " of the " + limits.size() + " limits are met"
                    + (close > 0 ? ", " + close + " of them within chance" : "") + "; result.json lists them.");
        }
        sentences.addAll(conflicts());
        return sentences;
    }

    private List<String> exceedances() {
        return outcome.backtest().isPresent() ? List.of() : Exceedances.sentences(problem, scores.ours(), noun());
    }

    private String noun() {
        return outcome.periodNoun().orElse("period");
    }

    /** Where the policy does not clearly win, and which products keep a rule. */
    private List<String> caveats() {
        List<String> sentences = new ArrayList<>();
        List<String> unfair = new ArrayList<>();
        for (String id : scores.baselines().keySet()) {
            Estimate saving = scores.leadOver(id, problem);
            Estimate loss = new Estimate(-saving.mean(), saving.ci95());
            if (outcome.decidingDays().isPresent()
                    && !(keepsLimits(scores.ours()) && keepsLimits(scores.baseline(id)))) {
                unfair.add(id);
            } else if (!keepsLimits(scores.ours()) && scores.baseline(id).meetsAllLimits()) {
                sentences.add(id + " keeps the limits, and our policy does not.");
            } else if (!keepsLimits(scores.baseline(id))) {
                sentences.add(id + " misses a limit, so its " + problem.objective() + " is no fair comparison.");
            } else if (saving.mean() + saving.ci95() < -ROUNDING) {
                sentences.add("Our policy loses to " + id + " by "
                        + (Wording.seeksProfit(problem) ? Wording.lead(problem, loss, 2) : Wording.percent(loss, 2))
                        + (outcome.decidingDays().isPresent()
                                ? " in simulation, but the real days decide."
                                : ". Prefer that rule, or train for more iterations."));
            } else if (saving.mean() - saving.ci95() <= ROUNDING) {
                sentences.add(
                        "Our policy is no better than " + id + (saving.ci95() > 0 ? ", within the interval." : "."));
            }
        }
        if (!unfair.isEmpty()) {
            sentences.add("The simulation is no fair comparison with " + Words.list(unfair, "and")
                    + ", since a limit is missed in it.");
        }
        List<String> onRules = IntStream.range(0, outcome.series().size())
                .filter(product -> Collections.max(
                                outcome.policies().of(Optional.empty(), product),
                                Comparator.comparingDouble(PolicyNames.Member::weight))
                        .isRule())
                .mapToObj(product -> outcome.series().get(product).id())
                .toList();
        if (!onRules.isEmpty()) {
            String which = onRules.size() <= MOST_PRODUCTS_TOLD
                    ? Words.list(onRules, "and")
                    : onRules.size() + " of the " + outcome.series().size() + " products";
            sentences.add("Nothing learned beat the tuned rule for " + which + ", so our policy keeps the rule there.");
        }
        return sentences;
    }

    private boolean keepsLimits(Evaluation policy) {
        return scores.meetsAll(policy, problem);
    }

    /** What the network adds and what a fill rate costs, unless real days tell that. */
    private List<String> money() {
        if (!outcome.followsForecast()) {
            return Wording.hasProfit(problem)
                            && problem.constraints().stream()
                                    .anyMatch(limit -> limit.measure().equals(Wording.FILL_RATE))
                    ? List.of("The command frontier shows the profit at other fill rates.")
                    : List.of();
        }
        String noun = outcome.periodNoun().orElseThrow();
        Function<String, Optional<Estimate>> gains = id -> Optional.of(scores.baseline(id))
                .filter(rule -> keepsLimits(rule) && keepsLimits(scores.ours()))
                .map(rule -> scores.ours().gainOver(rule, List.of()));
        return Stream.of(Attribution.ofNetwork(problem, scores, gains, noun), Attribution.ofFillRate(scores, noun))
                .filter(any -> outcome.realDays().isEmpty())
                .flatMap(Optional::stream)
                .toList();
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
        if (problem.isCoupled()) {
            return Optional.of(relaxed(best, gap));
        }
        if (!scores.ours().meetsAllLimits()) {
            return Optional.of("The limits can be kept, at best with " + best + ".");
        }
        if (gap.ci95() == 0 && gap.mean() <= ROUNDING) {
            return Optional.of("Our policy is the best possible.");
        }
        return Optional.of("Our policy is within " + Words.rounded(100 * Math.max(0, gap.mean() + gap.ci95()), 2)
                + "% of the best possible, " + best + ".");
    }

    /** No policy need reach the bound of products that act together. */
    private String relaxed(String best, Estimate gap) {
        List<String> eased = new ArrayList<>();
        if (problem.constraints().stream().anyMatch(Constraint::isInEveryPeriod)) {
            eased.add("keeps the limits only on average");
        }
        if (problem.deliveries().stream()
                .anyMatch(delivery -> !delivery.charges().isEmpty())) {
            eased.add("lets each product pay only its share of a charge");
        }
        if (problem.deliveries().stream()
                .anyMatch(delivery -> !delivery.minimums().isEmpty())) {
            eased.add("has no minimums");
        }
        return "No policy can beat " + best + ". That bound " + Words.list(eased, "and")
                + ", so it may be out of reach."
                + (scores.ours().meetsAllLimits()
                        ? " Ours is at most " + Words.rounded(100 * Math.max(0, gap.mean() + gap.ci95()), 2)
                                + "% from the best possible."
                        : "");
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

    /** A simulator whose episodes all agreed has no interval either. */
    private boolean isExact() {
        return problem.environments().stream().allMatch(FiniteEnvironment.class::isInstance)
                && Stream.concat(
                                Stream.of(scores.ours()),
                                scores.baselines().keySet().stream().map(scores::baseline))
                        .allMatch(evaluation -> problem.measureNames().stream()
                                .allMatch(name -> evaluation.measure(name).ci95() == 0));
    }

    /** What there is to add on a limit where the real days have given their verdict. */
    private Optional<String> besideRealDays(int index) {
        Constraint limit = problem.constraints().get(index);
        if (limit.isInEveryPeriod()) {
            return Optional.empty();
        }
        boolean met = outcome.judged().meets(outcome.judged().ours(), limit);
        if (!outcome.simulates()) {
            return Optional.of(Wording.limit(limit))
                    .filter(any -> met && !outcome.shadowPrices().isEmpty())
                    .map(name -> outcome.shadowPrices().get(index) == 0
                            ? name + " does not bind: its shadow price is 0."
                            : name + " has the shadow price " + price(index));
        }
        return Optional.of(
                met && scores.ours().meets(limit)
                        ? limit(index)
                        : Wording.limit(limit) + ": " + Wording.value(limit, scores.ours())
                                + " in simulation, but the real days decide." + (met ? anyPrice(index) : ""));
    }

    private String limit(int index) {
        Constraint limit = problem.constraints().get(index);
        String name = Wording.limit(limit);
        if (limit.isInEveryPeriod()) {
            return name + (scores.meets(scores.ours(), limit) ? ": met (" : ": NOT MET (")
                    + Wording.kept(limit, scores.ours(), noun()) + ").";
        }
        String value = Wording.value(limit, scores.ours());
        boolean trained = !outcome.shadowPrices().isEmpty();
        if (!scores.ours().meets(limit) && scores.meets(scores.ours(), limit)) {
            return name + ": " + value + ". " + EXCUSED + anyPrice(index);
        }
        if (!scores.ours().meets(limit)
                && limit.excess(scores.ours().value(limit).mean())
                        <= scores.ours().value(limit).ci95()
                && outcome.log().isPresent()) {
            return name + ": NOT SHOWN. The estimate is " + value
                    + ", so the log cannot tell whether the limit is kept. More rows would narrow that.";
        }
        if (!scores.ours().meets(limit)) {
            return name + ": NOT MET. "
                    + (trained && outcome.conflicts().isEmpty() ? "The best value reached is " : "The value is ")
                    + value + ".";
        }
        if (!trained || !outcome.conflicts().isEmpty()) {
            return name + ": met (" + value + ").";
        }
        if (outcome.shadowPrices().get(index) == 0) {
            return name + ": met (" + value + "), and it does not bind: its shadow price is 0.";
        }
        return name + ": met (" + value + ")." + anyPrice(index);
    }

    private String anyPrice(int index) {
        return outcome.shadowPrices().isEmpty() || outcome.shadowPrices().get(index) == 0
                ? ""
                : error(index) >= outcome.shadowPrices().get(index)
                        ? " Training has not settled its shadow price."
                        : " Its shadow price is " + price(index);
    }

    private double error(int index) {
        return outcome.shadowPriceErrors().isEmpty()
                ? 0
                : outcome.shadowPriceErrors().get(index);
    }

    private String price(int index) {
        Constraint limit = problem.constraints().get(index);
        double price = outcome.shadowPrices().get(index);
        // About a hundredth of the limit, as a power of ten.
        double step = limit.limit() == 0 ? 0.01 : Math.pow(10, Math.floor(Math.log10(Math.abs(limit.limit()))) - 2);
        return (error(index) > 0 ? new Estimate(price, error(index)) : Words.rounded(price, 3)) + ": tightening it by "
                + Wording.number(limit.measure(), Double.parseDouble(Words.rounded(step, 1)))
                + (problem.maximizes() ? " lowers " : " raises ") + problem.objective()
                + " by about "
                + Words.rounded(price * step, 2)
                + (outcome.followsForecast()
                        ? " a " + outcome.periodNoun().orElseThrow() + "."
                        : problem.criterion().isEpisodic() ? " an episode." : " a period.");
    }
}
