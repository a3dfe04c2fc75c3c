package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.replenishment.internal.policy.RuleKind;
import io.cmdp4j.replenishment.internal.stock.StockModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The moves among {@link RuleKind#FORECAST_RULE}s.
 *
 * @param model the product
 * @param batches whether orders cost something or are limited, so that it may pay to order on fewer days
 */
record ForecastRuleMoves(StockModel model, boolean batches) implements RuleMoves {
    private static final List<Integer> COVERS = List.of(1, 2, 3, 4, 5, 7, 10, 14, 21, 28);
    private static final List<Double> REORDER_POINTS = List.of(-0.5, 0.5, 1.5, 3.0);

    @Override
    public List<double[]> starts() {
        List<double[]> starts = new ArrayList<>();
        starts.add(flat(0, RuleKind.ALWAYS, 0));
        for (double safety : SAFETIES) {
            starts.add(flat(safety, RuleKind.ALWAYS, 1));
            for (int days : batches ? COVERS : List.<Integer>of()) {
                REORDER_POINTS.stream()
                        .filter(point -> days <= model.longestCover() && Math.abs(safety) < 4)
                        .forEach(point -> starts.add(flat(safety, point * errorUntilArrival(), days)));
            }
        }
        return starts;
    }

    @Override
    public double[] orderingOn(int weekdays, double safety) {
        double[] rule = flat(safety, 3 * errorUntilArrival(), 1);
        for (int day = 0; day < 7; day++) {
            boolean orders = (weekdays >> day & 1) == 1;
            rule[RuleKind.DAYS + day] = orders ? Math.min(model.longestCover(), RuleMoves.gap(weekdays, day)) : 1;
            // On any other day it orders only if the shelf would be nearly empty.
            rule[RuleKind.REORDER + day] = orders ? rule[RuleKind.REORDER + day] : -1;
        }
        return rule;
    }

    @Override
    public double[] shifted(double[] rule, double deviations) {
        return shifted(rule, 0, 7, deviations);
    }

    @Override
    public List<double[]> neighbours(double[] rule, double stride, boolean byWeekday) {
        List<double[]> moves = new ArrayList<>();
        for (int sign = -1; sign <= 1; sign += 2) {
            double step = sign * stride * errorUntilArrival();
            moves.add(shifted(rule, step));
            moves.add(RuleMoves.moved(rule, RuleKind.CREDIT, 1, sign * stride / 2));
            for (int run = 0; run <= (byWeekday ? 7 : 0); run++) {
                // All days together, and then each by itself.
                int day = Math.max(0, run - 1);
                int count = run == 0 ? 7 : 1;
                if (run > 0 && !model.schedule().allows(day)) {
                    continue;
                }

                moves.add(RuleMoves.moved(rule, RuleKind.SAFETY + day, count, step));
                if (batches) {
                    moves.add(RuleMoves.moved(conditional(rule, day, count), RuleKind.REORDER + day, count, 2 * step));
                    moves.add(RuleMoves.moved(rule, RuleKind.DAYS + day, count, sign));
                }
            }
        }
        return moves.stream().filter(this::isValid).toList();
    }

    private static double[] shifted(double[] rule, int day, int count, double deviations) {
        double[] moved = RuleMoves.moved(rule, RuleKind.SAFETY + day, count, deviations);
        for (int place = RuleKind.REORDER + day; place < RuleKind.REORDER + day + count; place++) {
            moved[place] += moved[place] < RuleKind.ALWAYS ? deviations : 0;
        }
        return moved;
    }

    /** The same rule with reorder points that a small move makes a difference to. */
    private static double[] conditional(double[] rule, int day, int count) {
        double[] copy = rule.clone();
        for (int other = day; other < day + count; other++) {
            if (copy[RuleKind.REORDER + other] >= RuleKind.ALWAYS) {
                copy[RuleKind.REORDER + other] = copy[RuleKind.SAFETY + other];
            }
        }
        return copy;
    }

    /** Stock that never expires must count in full, or it would pile up. */
    private boolean isValid(double[] rule) {
        return rule[RuleKind.CREDIT] <= 1
                && rule[RuleKind.CREDIT] >= (model.perishes() ? 0 : 1)
                && Arrays.stream(rule, RuleKind.DAYS, RuleKind.DAYS + 7)
                        .allMatch(days -> days >= 0 && days <= model.longestCover());
    }

    private double[] flat(double safety, double reorderPoint, int days) {
        double[] rule = new double[RuleKind.CREDIT + 1];
        Arrays.fill(rule, RuleKind.SAFETY, RuleKind.SAFETY + 7, safety * errorUntilArrival());
        Arrays.fill(rule, RuleKind.REORDER, RuleKind.REORDER + 7, reorderPoint);
        Arrays.fill(rule, RuleKind.DAYS, RuleKind.DAYS + 7, days);
        rule[RuleKind.CREDIT] = 1;
        return rule;
    }

    /** In a day's deviations, to a whole number so that moves which cancel lead back to the same rule. */
    private double errorUntilArrival() {
        return Math.rint(Math.sqrt(model.usualLead() + 1));
    }
}
