package io.cmdp4j.forecast.internal.screening;

import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.core.internal.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Finds the stretches of days on which nearly all series of a file or a store are off together, and judges each. One is
 * an accident if its figures have changed their form, or if it goes far beyond any in the run's own sales.
 */
final class GroupScreen {
    /** How a day differs. */
    enum Side {
        /** Nothing is expected of it. */
        IDLE,
        USUAL,
        HIGH,
        LOW,
        /** Most of the series that should have sold have not. */
        MISSING
    }

    /** A stretch begins where three in four series are off by this factor, and goes on while half are by the next. */
    private static final double UNUSUAL = 1.7;

    private static final double STILL_UNUSUAL = 1.3;

    /** A stretch ends where the factor changes by this much again. */
    private static final double FURTHER_CHANGE = 4;

    /** No real day is this far off, and no real few days of a whole file or of one store are by the next two. */
    private static final double NEVER_HIGH = 10;

    private static final double NEVER_LOW = 100;
    private static final double LASTING_IN_FILE = 2.5;
    private static final double LASTING_IN_STORE = 4;

    /** An event may explain this factor more, and the run's own stretches this much more than theirs. */
    private static final double OF_EVENT = 3;

    private static final double OF_PRECEDENT = 1.5;

    /** Below so many expected units, chance moves a day by more than {@link #UNUSUAL}. */
    private static final double FEWEST_UNITS = 20;

    /** A day is expected to be open if this share of its weekdays were. */
    private static final double NEARLY_ALWAYS = 0.85;

    /** Figures share a divisor by chance at most this often. */
    private static final double BY_CHANCE = 1e-4;

    /**
     * One day against the usual.
     *
     * @param factor by how much half of the series are off, as a multiple of their usual sales
     * @param broad by how much three in four are, in either direction; 1 or more
     */
    private record Look(int day, Side side, double factor, double broad, boolean hasEvent) {}

    private final NewDays days;
    private final int[] members;
    private final String store;
    private final UsualSales totals;

    private final Precedents precedents;

    private int end;
    private Side side = Side.USUAL;
    private double factor = 1;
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

    /** Whether that day is unusual for the whole group. */
    boolean isOff() {
        return side != Side.USUAL && side != Side.IDLE;
    }

    /** How many times their usual sales its series may then have. */
    double allowance() {
        return side == Side.HIGH ? factor : 1;
    }

    /** Takes the next day. It throws if the sales end in an accident. */
    void see(int day, SalesScreen.Source source, Consumer<String> warnings) {
        if (day >= end) {
            Look first = look(day, UNUSUAL);
            side = first.side;
            held = false;
            end = day + 1;
            if (isOff()) {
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

    private Look look(int day, double least) {
        int weekday = days.given.weekday(day);
        double[] ratios = new double[members.length];
        int selling = 0;
        int events = 0;
        double units = 0;
        double due = 0;
        double absent = 0;
        for (int series : members) {
            UsualSales usual = days.usual.get(series);
            double size = usual.size(weekday) * days.calendar.stated(series, day);
            if (size > 0 && days.couldSell(series, day)) {
                due += usual.chance(weekday);
                if (days.sold(series, day) > 0) {
                    ratios[selling++] = days.sold(series, day) / size;
                    events += days.calendar.hasEvent(series, day) ? 1 : 0;
                    units += size / days.calendar.resolution(series);
                } else {
                    absent += usual.chance(weekday);
                }
            }
        }
        boolean silent = !(total(day) > 0);
        if (silent || (absent > due / 2 && absent - due / 2 > Math.sqrt(due) / 2 + 1)) {
            boolean expected = due > 0
                    && totals.chance(weekday) > NEARLY_ALWAYS
                    && Arrays.stream(members).anyMatch(series -> !days.calendar.expectsClosed(series, day, 0));
            return new Look(day, expected ? Side.MISSING : Side.IDLE, 1, 1, false);
        }
        if (selling < 2) {
            return new Look(day, selling == 0 ? Side.IDLE : Side.USUAL, 1, 1, false);
        }
        Arrays.sort(ratios, 0, selling);
        double median = ratios[selling / 2];
        double broad = Math.max(1, Math.max(ratios[selling / 4], 1 / ratios[selling - 1 - selling / 4]));
        boolean off = (least == UNUSUAL ? broad : Math.max(median, 1 / median)) >= least
                && (units >= FEWEST_UNITS || broad >= LASTING_IN_STORE);
        return new Look(
                day, !off ? Side.USUAL : median > 1 ? Side.HIGH : Side.LOW, median, broad, 2 * events > selling);
    }

    /** The days that differ like a first one, all held against what was usual before it. */
    private List<Look> stretchFrom(Look first) {
        List<Look> stretch = new ArrayList<>(List.of(first));
        boolean stored = isStored(first.day);
        for (; end < days.today && isStored(end) == stored; end++) {
            Look next = look(end, STILL_UNUSUAL);
            double change = next.factor / first.factor;
            if (next.side == side && Math.max(change, 1 / change) < FURTHER_CHANGE) {
                stretch.add(next);
            } else if (next.side != Side.IDLE) {
                break;
            }
        }
        factor = Vectors.median(stretch.stream().mapToDouble(Look::factor));
        return stretch;
    }

    private void judge(List<Look> stretch, SalesScreen.Source source, Consumer<String> warnings) {
        int first = stretch.get(0).day;
        int last = stretch.get(stretch.size() - 1).day;
        boolean lasting = stretch.size() >= days.length(3, 2);
        double broad =
                Vectors.median(stretch.stream().mapToDouble(look -> look.broad / (look.hasEvent ? OF_EVENT : 1)));
        if (isStored(first)) {
            precedents.add(side, side == Side.MISSING ? stretch.size() : broad, stretch.size());
        } else if (days.accepted.covers(days.given.date(first))) {
            return;
        } else if (side == Side.MISSING) {
            judgeMissing(stretch, source);
        } else {
            String form = changeOfForm(stretch);
            String finding = (store.isEmpty() ? "nearly everything" : "nearly everything in " + store) + " sold "
                    + (factor > 1 ? about(factor) + " times" : "1/" + about(1 / factor) + " of") + " the usual "
                    + days.when(first, last);
            boolean accident = !form.isEmpty()
                    || broad >= (side == Side.HIGH ? NEVER_HIGH : NEVER_LOW)
                    || (lasting
                            && broad >= (store.isEmpty() ? LASTING_IN_FILE : LASTING_IN_STORE)
                            && broad >= OF_PRECEDENT * precedents.largest(side, days.length(3, 2)));
            String text = source.name() + ": " + finding + form + ", and no event explains it. " + likelyCause();
            if (accident && end == days.today) {
                throw Acceptance.refusal(text + " Correct the export.", days.given.date(first));
            }
            if (accident) {
                warnings.accept(text + " Those figures are held back. Correct the export, or "
                        + Acceptance.remedy(days.given.date(first)) + ".");
            }
            boolean current = end == days.today && broad >= UNUSUAL && precedents.isRare(side, broad);
            held = accident || (current && !lasting);
            if (held) {
                stretch.forEach(look -> Arrays.stream(members).forEach(series -> days.holdBack(series, look.day)));
            }
            if (held && days.today - last <= days.length(7, 2)) {
                remark(Attention.HELD_BACK.to(
                        finding + ", which is held back" + (accident ? "" : " until later sales confirm it")));
            } else if (current && stretch.size() <= days.length(7, 2)) {
                remark(Attention.UNUSUAL.to(finding + ", and the order follows that"));
            }
        }
    }

    private void judgeMissing(List<Look> stretch, SalesScreen.Source source) {
        int first = stretch.get(0).day;
        int last = stretch.get(stretch.size() - 1).day;
        boolean silent = stretch.stream().noneMatch(look -> total(look.day) > 0);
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
        for (Look look : stretch) {
            if (!source.hasStores() || !store.isEmpty()) {
                Arrays.stream(members)
                        .filter(series -> total(look.day) > 0 && days.sold(series, look.day) == 0)
                        .forEach(series -> days.holdBack(series, look.day));
            }
        }
        if ((end == days.today || (days.today - last <= days.length(3, 1) && precedents.largest(side, 1) == 0))
                && (!source.hasStores() || !store.isEmpty())
                && !Double.isNaN(total(first))
                && (!silent || precedents.isRare(side, stretch.size()))) {
            remark(Attention.HELD_BACK.to(finding
                    + (silent
                            ? ", so it is taken to have been closed"
                            : ", which is held back as an export cut short")));
        }
    }

    /** How the figures of a stretch are unlike all before it, as a clause; empty if they are not. */
    private String changeOfForm(List<Look> stretch) {
        double[] figures = stretch.stream()
                .flatMapToDouble(look -> Arrays.stream(members).mapToDouble(series -> days.sold(series, look.day)))
                .filter(units -> units > 0)
                .toArray();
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
        long step = Arrays.stream(figures).mapToLong(units -> (long) units).reduce(0, UsualSales::commonDivisor);
        long earlier = before.stream().mapToLong(UsualSales::step).reduce(0, UsualSales::commonDivisor);
        return side == Side.HIGH && step > earlier && Math.pow((double) earlier / step, figures.length) < BY_CHANCE
                ? ", all in multiples of " + step
                : "";
    }

    private String likelyCause() {
        return side == Side.LOW
                ? "The figures are likely in a larger unit, such as cases, or have only a part of each day."
                : factor < LASTING_IN_FILE
                        ? "Rows are likely there twice, or the figures are in another unit."
                        : "The figures are likely in another unit, such as grams or money.";
    }

    private void remark(Remark remark) {
        for (int series : members) {
            if (days.usual.get(series).isSelling()) {
                days.findings.add(series, remark);
            }
        }
    }

    private static String about(double factor) {
        return Words.rounded(factor, 2);
    }
}
