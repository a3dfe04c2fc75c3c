package io.cmdp4j.trainers.internal.copies;

import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.internal.lagrangian.Lagrangian;
import io.cmdp4j.trainers.internal.lagrangian.MeasureEstimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** What training's own episodes cost, round by round, and from that whether more steps would pay. */
final class ReturnCurve {
    private static final int LATEST_EPISODES = 32;
    private static final int FEWEST_EPISODES = 16;
    /** A return is level only if it can have gained no more than this share of all that it has gained. */
    private static final double LEVEL = 0.03;
    /** A gain of this share of the return itself is not worth half as many steps again. */
    private static final double NEGLIGIBLE = 0.003;
    /** Without a goal, this share of the usual budget, or of a larger one, is played in any case. */
    private static final double LEAST_SHARE = 0.15;
    /** In standard errors: the rise that keeps training going, and that which is told of. */
    private static final double LIKELY_RISE = 1;

    private static final double CLEAR_RISE = 2;
    /** As a share of the usual budget. */
    private static final double TO_LEAVE_A_START = 0.03;

    private final Lagrangian form;
    private final Problem problem;
    private final Settings settings;
    private final RoundSchedule schedule;
    /** For each round: its periods, its finished episodes, and the sum of their costs and of those squared. */
    private final List<double[]> rounds = new ArrayList<>();
    /** The sums of the latest episodes. */
    private final List<double[]> latest = new ArrayList<>();
    /** The mean cost of the latest episodes at first, and the least that it has been within the limits. */
    private final double[] firstAndLeastCost = {Double.NaN, Double.POSITIVE_INFINITY};
    /** 1 for each measure that has been other than 0, and last 1 if the simulator has ended an episode. */
    private final double[] seen;

    private boolean wasLevel;

    ReturnCurve(Lagrangian form, Settings settings, RoundSchedule schedule) {
        this.form = form;
        this.settings = settings;
        this.schedule = schedule;
        problem = form.problem();
        seen = new double[problem.measureNames().size() + 1];
    }

    int rounds() {
        return rounds.size();
    }

    /** Takes a round. Returns whether the latest episodes are the best so far that keep the limits. */
    boolean add(Collector collector) {
        List<double[]> finished = collector.finished();
        double[] costs = finished.stream().mapToDouble(form.cost(0)::of).toArray();
        rounds.add(new double[] {
            (double) schedule.stepsAfter(rounds() + 1) - schedule.stepsAfter(rounds()),
            costs.length,
            Arrays.stream(costs).sum(),
            Vectors.dot(costs, costs)
        });
        MeasureEstimate estimate = collector.estimate();
        for (int measure = 0; measure < estimate.means().length; measure++) {
            seen[measure] = estimate.means()[measure] != 0 || estimate.spreads()[measure] != 0 ? 1 : seen[measure];
        }
        seen[seen.length - 1] = collector.hasTerminated() ? 1 : seen[seen.length - 1];
        latest.addAll(finished);
        latest.subList(0, Math.max(0, latest.size() - Math.max(LATEST_EPISODES, finished.size())))
                .clear();
        if (latest.size() < FEWEST_EPISODES) {
            return false;
        }
        double cost = mean(form.cost(0));
        firstAndLeastCost[0] = Double.isNaN(firstAndLeastCost[0]) ? cost : firstAndLeastCost[0];
        boolean isBest = cost < firstAndLeastCost[1]
                && form.usages(0).stream().allMatch(usage -> mean(usage) <= form.bounds()[usage.limit()]);
        firstAndLeastCost[1] = isBest ? cost : firstAndLeastCost[1];
        return isBest;
    }

    private double mean(Lagrangian.Term term) {
        return latest.stream().mapToDouble(term::of).average().orElse(0);
    }

    boolean hasSeen(int measure) {
        return seen[measure] > 0;
    }

    boolean isFarOverALimit() {
        double[] bounds = form.bounds();
        return form.usages(0).stream()
                .anyMatch(usage -> mean(usage) - bounds[usage.limit()] > Math.abs(bounds[usage.limit()]));
    }

    /** Whether training may end after so many rounds. A budget that is stated is used up, unless patience is too. */
    boolean isLevelAfter(int end) {
        Optional<Integer> patience = settings.find(Training.PATIENCE);
        boolean stated = settings.find(Training.STEPS).isPresent()
                || settings.find(Training.ITERATIONS).isPresent();
        if (form.limits() > 0 || patience.map(count -> count == 0).orElse(stated)) {
            return false;
        }
        int last = patience.map(count -> end - count).orElse(roundAt(0.75, end));
        int before = patience.map(count -> last - count).orElse(roundAt(0.5, end));
        boolean byGoal = patience.isEmpty() && goal().isPresent() && !isThorough();
        boolean level = byGoal
                ? isSolvedAfter(end)
                : before > 0 && hasFlattened(before, last, end) && (patience.isPresent() || hasNoMoreToGain(end));
        wasLevel |= level;
        return level;
    }

    private boolean isThorough() {
        return settings.get(Training.EFFORT) == Training.Effort.THOROUGH;
    }

    /** Whether the latest episodes reach the goal, and those just before them were hardly worse. */
    private boolean isSolvedAfter(int end) {
        int middle = roundWithEpisodesUntil(end);
        int first = roundWithEpisodesUntil(middle);
        return first > 0
                && meanAndError(middle, end)[0] <= -goal().orElseThrow()
                && !(gain(first, middle, end, CLEAR_RISE) > 0);
    }

    /** The latest round from which enough episodes were finished before another. */
    private int roundWithEpisodesUntil(int end) {
        int round = end;
        for (double episodes = 0; round > 0 && episodes < FEWEST_EPISODES; episodes += rounds.get(round)[1]) {
            round--;
        }
        return round;
    }

    /** Whether two stretches differ by little beside all that has been gained, and the later one reaches any goal. */
    private boolean hasFlattened(int from, int middle, int to) {
        double[] earlier = meanAndError(from, middle);
        double[] later = meanAndError(middle, to);
        double gained = firstAndLeastCost[0] - later[0];
        return later[0] <= -goal().orElse(Double.NEGATIVE_INFINITY)
                && Math.abs(earlier[0] - later[0]) + Math.hypot(earlier[1], later[1]) <= LEVEL * gained;
    }

    /** What is small beside an easy first gain may be all that is left to learn, so it is held against its noise. */
    private boolean hasNoMoreToGain(int end) {
        boolean thorough = isThorough();
        double least = LEAST_SHARE * Math.max(RoundSchedule.usual(settings), RoundSchedule.budget(settings, false));
        int middle = roundAt(2 / 3.0, end);
        double negligible = thorough ? 0 : NEGLIGIBLE * Math.abs(meanAndError(middle, end)[0]);
        return schedule.stepsAfter(end) >= least
                && gain(roundAt(1 / 3.0, end), middle, end, thorough ? 0 : LIKELY_RISE) <= negligible;
    }

    /** The reward from which the simulator's makers call it solved, if that is the objective. */
    private OptionalDouble goal() {
        return form.cost(0).measure() == 0
                        && problem.maximizes()
                        && problem.criterion().isEpisodic()
                ? Dynamics.copiesOf(problem).orElseThrow().goal()
                : OptionalDouble.empty();
    }

    List<String> warnings(Evaluation evaluation, boolean guided) {
        double sign = problem.maximizes() ? -1 : 1;
        List<String> warnings = new ArrayList<>();
        if (problem.criterion().isAverage() && hasSeen(seen.length - 1)) {
            warnings.add("Episodes end here, but the figures are long-run averages per period, which do not count how"
                    + " long one lasts. To sum over an episode, give a job a time_limit, or use Criterion.episodes.");
        }
        if (guided && schedule.stepsAfter(rounds()) < TO_LEAVE_A_START * RoundSchedule.usual(settings)) {
            warnings.add(
                    "So few steps hardly move a policy from its start. To improve on that, add --resume with more steps.");
        }
        if (form.limits() > 0) {
            return warnings;
        }
        if (!guided
                && sign * evaluation.objective().mean() + evaluation.objective().ci95() >= firstAndLeastCost[0]) {
            warnings.add(
                    "The result is no better than a random policy, whose " + problem.objective() + " is about "
                            + Words.rounded(sign * firstAndLeastCost[0], 4)
                            + ". If a better one exists, try effort: thorough, or a measure that rewards progress toward the goal.");
        } else if (endedRising()) {
            warnings.add("The budget ended while " + problem.objective()
                    + " was still improving. To go on, add --resume with more steps, or with effort: thorough.");
        }
        return warnings;
    }

    /** Whether the return still rose by much before the steps that settle the policy. */
    private boolean endedRising() {
        int middle = roundAt(0.5, rounds());
        int end = roundAt(0.7, rounds());
        double size = Math.abs(meanAndError(middle, end)[0]);
        return !wasLevel && gain(roundAt(0.3, rounds()), middle, end, CLEAR_RISE) > LEVEL * size;
    }

    /** By how much a stretch of rounds was better than the one before it, less so many standard errors. */
    private double gain(int from, int middle, int to, double errors) {
        double[] earlier = meanAndError(from, middle);
        double[] later = meanAndError(middle, to);
        return earlier[0] - later[0] - errors * Math.hypot(earlier[1], later[1]);
    }

    /** The round by which a share of the steps of the first so many had been played. */
    private int roundAt(double share, int end) {
        int round = 0;
        while (schedule.stepsAfter(round) < share * schedule.stepsAfter(end)) {
            round++;
        }
        return round;
    }

    private double[] meanAndError(int from, int to) {
        double[] sums = new double[4];
        rounds.subList(from, to).forEach(round -> Vectors.addScaled(sums, 1, round));
        double mean = sums[2] / sums[1];
        return new double[] {
            mean,
            sums[1] < FEWEST_EPISODES ? Double.NaN : Math.sqrt(Math.max(0, sums[3] / sums[1] - mean * mean) / sums[1])
        };
    }

    void persist(CheckpointStore store) {
        store.keep("schedule.rounds", rounds, 4);
        store.keep("episodes", latest, problem.measureNames().size());
        store.keep("costs", firstAndLeastCost);
        store.keepOrZero("seen", seen);
        // A checkpoint of format 2 tells only of its latest episodes.
        latest.forEach(sums -> Arrays.setAll(seen, at -> at < sums.length && sums[at] != 0 ? 1 : seen[at]));
    }
}
