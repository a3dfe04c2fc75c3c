package io.cmdp4j.forecast.internal.screening;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.forecast.internal.screening.GroupDay.Side;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the stretches of days on which nearly all series of a file or a store are off together, and judges each. One is
 * an accident if its figures have changed their form, or if it goes far beyond any in the run's own sales.
 */
final class GroupScreen {
    /** A stretch is told of from this factor on. */
    private static final double UNUSUAL = 1.7;

    /** In its first days, three in four series must also be off by this one. */
    private static final double BROAD = 1.5;

    /** A change is accepted by a day up to so many before its first, which a planner may see earlier than we do. */
    private static final int LEEWAY = 2;

    /** A stretch ends where the factor changes by this much again. */
    private static final double FURTHER_CHANGE = 4;

    /** No real day is this far off, and no real few days of a whole file or of one store are by the next two. */
    private static final double NEVER_HIGH = 10;

    private static final double NEVER_LOW = 100;
    private static final double LASTING_IN_FILE = 2.5;
    private static final double LASTING_IN_STORE = 4;

    /** The run's own stretches explain one that goes this much further. */
    private static final double OF_PRECEDENT = 1.5;

    /** A day is expected to be open if this share of its weekdays were. */
    private static final double NEARLY_ALWAYS = 0.85;

    /** Figures share a divisor by chance at most this often. */
    private static final double BY_CHANCE = 1e-4;

    private final NewDays days;
    private final int[] members;
    private final String store;
    private final UsualSales totals;

    private final Precedents precedents;

    private int end;

    /** The day after a rise that was accepted. A further one from that day on belongs to it. */
    private int acceptedEnd = -1;

    private Side side = Side.USUAL;
    private double factor = 1;
    private double breadth = 1;
    private boolean held;

    /** The screen of a store's series, or with no store's name of all. */
    GroupScreen(NewDays days, int[] members, String store, Precedents precedents) {
        this.days = days;
        this.members = members;
        this.store = store;
        this.precedents = precedents;
        totals = new UsualSales(days.given.period());
    }

    /** Whether the day that it has last seen is held back. */
    boolean holdsBack() {
        return held;
    }

    /** Whether that day is low for the whole group. */
    boolean isLow() {
        return side == Side.MISSING || (side == Side.LOW && factor < 1 / UNUSUAL);
    }

    /** How many times their usual sales its series may then have. One of two or three must not vouch for itself. */
    double allowance() {
        return side == Side.HIGH ? Math.min(factor, breadth * breadth) : 1;
    }

    /** Takes the next day. It throws if the sales end in an accident. */
    void see(int day, SalesScreen.Source source, Consumer<String> warnings) {
        if (day >= end) {
            GroupDay first = look(day, false);
            side = first.side();
            held = false;
            end = day + 1;
            if (side != Side.USUAL && side != Side.IDLE) {
                judge(stretchFrom(first), source, warnings);
            }
        }
        if (side != Side.IDLE && day < days.firstNewDay()) {
            precedents.addDay();
        }
        double total = total(day);
        if (!held && !Double.isNaN(total) && (side != Side.MISSING || isStored(day) || end == day + 1)) {
            totals.observe(days.given.weekday(day), total, false);
        }
    }

    /** The units of a day; NaN if none of its figures is known. */
    double total(int day) {
        double total = Double.NaN;
        for (int series : members) {
            double sold = days.sold(series, day);
            total = Double.isNaN(sold) ? total : Double.isNaN(total) ? sold : total + sold;
        }
        return total;
    }

    private boolean isStored(int day) {
        return day < days.firstNewDay()
                && 2L
                                * Arrays.stream(members)
                                        .filter(series -> days.isStored(series, day))
                                        .count()
                        > members.length;
    }

    private GroupDay look(int day, boolean followsOne) {
        return GroupDay.of(
                days, members, day, total(day), totals.chance(days.given.weekday(day)) > NEARLY_ALWAYS, followsOne);
    }

    /** The days that differ like a first one, all held against what was usual before it. */
    private List<GroupDay> stretchFrom(GroupDay first) {
        List<GroupDay> stretch = new ArrayList<>(List.of(first));
        boolean stored = isStored(first.day());
        for (; end < days.today && isStored(end) == stored; end++) {
            GroupDay next = look(end, true);
            double change = next.factor() / first.factor();
            if (next.side() == side && Math.max(change, 1 / change) < FURTHER_CHANGE) {
                stretch.add(next);
            } else if (next.side() != Side.IDLE) {
                break;
            }
        }
        factor = Vectors.median(stretch.stream().mapToDouble(GroupDay::factor));
        breadth = Vectors.median(stretch.stream().mapToDouble(GroupDay::broad));
        return stretch;
    }

    private void judge(List<GroupDay> stretch, SalesScreen.Source source, Consumer<String> warnings) {
        int first = stretch.get(0).day();
        double size = Vectors.median(stretch.stream().mapToDouble(GroupDay::unexplained));
        if (isStored(first)) {
            precedents.add(side, side == Side.MISSING ? stretch.size() : size, stretch.size());
        } else if (first == acceptedEnd
                || days.accepted.covers(days.given.date(first).minusDays(side == Side.MISSING ? 0 : LEEWAY))) {
            acceptedEnd = side == Side.HIGH ? end : -1;
            follow(stretch);
        } else if (side == Side.MISSING) {
            judgeMissing(stretch, source);
        } else {
            judgeChange(stretch, size, source, warnings);
        }
    }

    private void judgeChange(
            List<GroupDay> stretch, double size, SalesScreen.Source source, Consumer<String> warnings) {
        int first = stretch.get(0).day();
        int last = stretch.get(stretch.size() - 1).day();
        int lasting = days.length(3, 2);
        double broad = Vectors.median(stretch.stream().mapToDouble(GroupDay::broadlyUnexplained));
        String form = changeOfForm(stretch);
        String finding = (store.isEmpty() ? "products" : "products in " + store) + " sold about "
                + (factor > 1 ? Words.rounded(factor, 2) + " times" : Words.rounded(100 * factor, 2) + "% of")
                + " their usual " + days.when(first, last);
        boolean accident = !form.isEmpty()
                || broad >= (side == Side.HIGH ? NEVER_HIGH : NEVER_LOW)
                || (stretch.size() >= lasting
                        && broad >= (store.isEmpty() ? LASTING_IN_FILE : LASTING_IN_STORE)
                        && size >= OF_PRECEDENT * precedents.largest(side, lasting));
        String text = source.name() + ": " + finding + form + ", and no event explains it. " + likelyCause();
        if (accident && end == days.today) {
            throw Acceptance.refusal(text + " Correct the export.", days.given.date(first));
        }
        if (accident) {
            warnings.accept(text + " Those figures are held back. Correct the export, or "
                    + Acceptance.remedy(days.given.date(first)) + ".");
        }
        boolean rare = size >= UNUSUAL
                && broad >= (stretch.size() < days.length(5, 2) ? BROAD : 1)
                && precedents.isRare(side, size, Math.min(stretch.size(), days.length(7, 2)));
        held = accident || (rare && end == days.today && stretch.size() < lasting);
        if (held) {
            stretch.forEach(look -> Arrays.stream(members).forEach(series -> days.holdBack(series, look.day())));
            if (days.today - last <= days.length(7, 2)) {
                remark(Attention.HELD_BACK.to(
                        finding + ", which is held back" + (accident ? "" : " until later sales confirm it")));
            }
        } else if (rare && stretch.size() >= lasting && days.today - end < 2) {
            follow(stretch);
            if (store.isEmpty() || stretch.size() <= days.length(7, 2)) {
                remark(Attention.UNUSUAL.to(finding + ", and the order follows that. Check the export; if it is right, "
                        + Acceptance.remedy(days.given.date(first))));
            }
        }
    }

    private void follow(List<GroupDay> stretch) {
        if (side == Side.HIGH && end == days.today) {
            Arrays.stream(members).forEach(series -> days.findings.surging(series, stretch.size()));
        }
    }

    private void judgeMissing(List<GroupDay> stretch, SalesScreen.Source source) {
        int first = stretch.get(0).day();
        int last = stretch.get(stretch.size() - 1).day();
        boolean silent = stretch.stream().noneMatch(look -> total(look.day()) > 0);
        String finding = (silent ? "there are no sales" : "most products have no sales")
                + (store.isEmpty() ? " " : " in " + store + " ")
                + days.when(first, last);
        if (end == days.today
                && stretch.size() >= days.length(7, 2)
                && (store.isEmpty() || precedents.largest(side, days.length(3, 2)) == 0)) {
            throw Acceptance.refusal(
                    source.name() + ": " + finding + ", though the orders are for " + days.given.date(days.today)
                            + ". The export is likely " + (store.isEmpty() && silent ? "stale" : "cut short")
                            + ". Give one that has those days, or mark them closed in a calendar.",
                    days.given.date(first));
        }
        // A day without any sale is a closed one, which teaches nothing as it is.
        for (GroupDay look : stretch) {
            if (!source.hasStores() || !store.isEmpty()) {
                Arrays.stream(members)
                        .filter(series -> total(look.day()) > 0 && days.sold(series, look.day()) == 0)
                        .forEach(series -> days.holdBack(series, look.day()));
            }
        }
        if ((end == days.today || (days.today - last <= days.length(3, 1) && precedents.largest(side, 1) == 0))
                && (!source.hasStores() || !store.isEmpty())
                && !Double.isNaN(total(first))
                && (!silent || precedents.isRare(side, stretch.size(), 1))) {
            remark(Attention.HELD_BACK.to(finding
                    + (silent
                            ? ", so it is taken to have been closed"
                            : ", which is held back as an export cut short")));
        }
    }

    /** How the figures of a stretch are unlike all before it, as a clause; empty if they are not. */
    private String changeOfForm(List<GroupDay> stretch) {
        double[] figures =
                stretch.stream().flatMapToDouble(look -> figuresOn(look.day())).toArray();
        List<UsualSales> before =
                IntStream.of(members).mapToObj(days.usual::get).toList();
        long fractions = Arrays.stream(figures)
                .filter(units -> units != Math.rint(units))
                .count();
        if (fractions > 0 || before.stream().anyMatch(UsualSales::hasFractions)) {
            return 2 * fractions > figures.length && before.stream().noneMatch(UsualSales::hasFractions)
                    ? ", in fractions where all figures were whole"
                    : "";
        }
        // The days with a common divisor may begin before the stretch or within it, since chance moves its first day.
        long earlier = before.stream().mapToLong(UsualSales::step).reduce(0, UsualSales::commonDivisor);
        long step = 0;
        long count = 0;
        for (int day = stretch.get(stretch.size() - 1).day(); side == Side.HIGH && day >= days.firstNewDay(); day--) {
            long common = figuresOn(day).mapToLong(units -> (long) units).reduce(step, UsualSales::commonDivisor);
            if (common > 0 && common <= earlier) {
                break;
            }
            step = common;
            count += figuresOn(day).count();
        }
        return step > 0 && Math.pow((double) earlier / step, (double) count) < BY_CHANCE
                ? ", all in multiples of " + step
                : "";
    }

    private DoubleStream figuresOn(int day) {
        return Arrays.stream(members)
                .mapToDouble(series -> days.sold(series, day))
                .filter(units -> units > 0);
    }

    private String likelyCause() {
        return side == Side.LOW
                ? "The figures are likely in a larger unit, such as cases, or have only a part of each day."
                : factor < LASTING_IN_FILE
                        ? "Rows are likely there twice, or the figures are in another unit."
                        : "The figures are likely in another unit, such as grams or money, or are running totals.";
    }

    private void remark(Remark remark) {
        for (int series : members) {
            if (days.usual.get(series).isSelling()) {
                days.findings.add(series, remark);
            }
        }
    }
}
