package io.cmdp4j.replenishment.internal.learning;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.replenishment.internal.policy.RuleKind;
import io.cmdp4j.replenishment.internal.stock.Outlook;
import io.cmdp4j.replenishment.internal.stock.StockModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The moves among {@link RuleKind#STANDING_ORDER}s. */
final class StandingOrderMoves implements RuleMoves {
    private final StockModel model;

    /**
     * By the weekday of the order: the mean demand from its arrival to the next that there can be, and the standard
     * deviation.
     */
    private final double[] means = new double[7];

    private final double[] spreads = new double[7];

    StandingOrderMoves(TrainingDays days) {
        model = days.model;
        for (int place = 0; place < days.size(); place++) {
            Outlook outlook = days.outlook(place);
            double share = outlook.canOrder() ? (days.hasWeekdays ? 7.0 : 1.0) / days.size() : 0;
            means[outlook.weekday()] += share * outlook.cover(1, 0);
            spreads[outlook.weekday()] += share * outlook.spreadAtArrival();
        }
    }

    @Override
    public List<double[]> starts() {
        return Stream.concat(Stream.of(new double[7]), SAFETIES.stream().map(safety -> orderingOn(127, safety)))
                .toList();
    }

    @Override
    public double[] orderingOn(int weekdays, double safety) {
        return Vectors.of(7, day -> {
            int days = (weekdays >> day & 1) * Math.min(model.longestCover(), RuleMoves.gap(weekdays, day));
            double mean = IntStream.range(day, day + days)
                    .mapToDouble(later -> means[later % 7])
                    .sum();
            return model.orderFor(mean + safety * spreads[day] * Math.sqrt(days));
        });
    }

    @Override
    public double[] shifted(double[] rule, double deviations) {
        return Vectors.of(7, day -> rule[day] > 0 ? model.orderFor(rule[day] + deviations * spreads[day]) : 0);
    }

    @Override
    public List<double[]> neighbours(double[] rule, double stride, boolean byWeekday) {
        List<double[]> moves = new ArrayList<>(List.of(shifted(rule, -stride), shifted(rule, stride)));
        for (int day = 0; byWeekday && day < 7; day++) {
            double step = Math.max(model.pack(), model.orderFor(stride * spreads[day]));
            double[] more = RuleMoves.moved(rule, day, 1, step);
            double[] less = RuleMoves.moved(rule, day, 1, -step);
            int next = (day + 1) % 7;
            moves.addAll(
                    List.of(more, less, RuleMoves.moved(more, next, 1, -step), RuleMoves.moved(less, next, 1, step)));
        }
        return moves.stream()
                .map(move -> Vectors.of(7, day -> model.rounded(move[day])))
                .filter(move -> Arrays.stream(move).allMatch(units -> units >= 0 && units <= model.largestOrder()))
                .toList();
    }
}
