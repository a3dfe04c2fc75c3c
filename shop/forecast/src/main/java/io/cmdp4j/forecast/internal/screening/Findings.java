package io.cmdp4j.forecast.internal.screening;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the checks of a morning's input have found, by series. */
public final class Findings {
    private final Map<Integer, List<Remark>> remarks = new HashMap<>();
    private final Map<Integer, BitSet> unsteered = new HashMap<>();
    private final Map<Integer, Integer> surges = new HashMap<>();

    /** Notes what a series' row is to say. */
    public void add(int series, Remark remark) {
        remarks.computeIfAbsent(series, key -> new ArrayList<>()).add(remark);
    }

    /** All that it is to say. */
    public List<Remark> remarks(int series) {
        return remarks.getOrDefault(series, List.of());
    }

    /** By series: the days that its own forecast follows, but that are too doubtful to move a price. */
    public Map<Integer, BitSet> unsteered() {
        return unsteered;
    }

    /** For how many days a series has been in a surge that is confirmed and goes on; 0 if it is in none. */
    public int daysOfSurge(int series) {
        return surges.getOrDefault(series, 0);
    }

    void surging(int series, int days) {
        surges.merge(series, days, Math::max);
    }

    BitSet unsteered(int series) {
        return unsteered.computeIfAbsent(series, key -> new BitSet());
    }
}
