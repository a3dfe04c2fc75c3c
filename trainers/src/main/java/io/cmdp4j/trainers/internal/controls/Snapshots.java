package io.cmdp4j.trainers.internal.controls;

import io.cmdp4j.core.Policy;
import io.cmdp4j.core.internal.CheckpointStore;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.nn.internal.Encoder;
import io.cmdp4j.nn.internal.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The policies to choose from: the start, the best so far, and some late ones. */
public final class Snapshots {
    private static final int START = 0;
    private static final int BEST = 1;
    private static final int FIRST_LATE = 2;
    /** Under limits there are some for each stretch of the prices' sweep. */
    private static final int LATE_UNDER_LIMITS = 7;

    private static final int LATE_OTHERWISE = 2;
    private final boolean limited;
    private final int late;
    private final ControlPolicy form;
    private final List<ControlPolicy> kept = new ArrayList<>();
    private final double[] guided = new double[1];

    /** None yet, of policies of this form. */
    public Snapshots(boolean limited, int perStretch, ControlPolicy form) {
        late = limited ? perStretch * LATE_UNDER_LIMITS : LATE_OTHERWISE;
        this.limited = limited;
        this.form = form;
    }

    public void begin(ControlPolicy start, boolean isGuided) {
        kept.addAll(List.of(start, start));
        guided[0] = isGuided ? 1 : 0;
    }

    public void putBest(ControlPolicy policy) {
        kept.set(BEST, policy);
    }

    public void addLate(ControlPolicy policy) {
        kept.add(policy);
        if (kept.size() > FIRST_LATE + late) {
            kept.remove(FIRST_LATE);
        }
    }

    /** The different ones, the latest first: greedy, and then randomised where that may pay. */
    public List<Policy> options(ControlPolicy current) {
        List<ControlPolicy> all = new ArrayList<>(kept.subList(guided[0] > 0 ? START : BEST, kept.size()));
        all.add(current);
        Collections.reverse(all);
        Set<Integer> seen = new HashSet<>();
        all.removeIf(policy -> !seen.add(Arrays.hashCode(policy.network().parameters())));
        // Without limits, chance only helps a choice out of a circle.
        int randomised = limited ? all.size() : current.space().choices() > 0 ? 1 : 0;
        return Stream.<Policy>concat(
                        all.stream().map(policy -> policy.greedy(true)),
                        all.stream().limit(randomised))
                .toList();
    }

    public void persist(CheckpointStore store) {
        store.keepOrZero("guided", guided);
        kept.addAll(Collections.nCopies((int) store.keep("count", kept.size()) - kept.size(), form));
        for (int slot = 0; slot < kept.size(); slot++) {
            ControlPolicy policy = kept.get(slot);
            Encoder encoder = new Encoder(
                    policy.encoder().features(),
                    policy.encoder().means(),
                    policy.encoder().factors());
            Network network = policy.network().copy();
            double[] deviations = policy.deviations();
            CheckpointStore own = store.within(String.valueOf(slot));
            encoder.persist(own);
            own.keep("parameters", network.parameters());
            own.keep("deviations", deviations);
            kept.set(slot, new ControlPolicy(encoder, network, policy.space(), deviations, false));
        }
    }
}
