package io.cmdp4j.envs.wards;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.internal.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/**
 * The numbered actions of {@link Wards}, and which of them a state allows. A ward's intake is how many patients it
 * takes from each other class. An action's number has a digit for each ward: the index of its intake, where 0 is none.
 */
final class Overflows implements ActionMask {
    private static final double MOST_ACTIONS = 1e9;
    private static final int MOST_IN_A_STATE = 2_000_000;

    private final int[] beds;
    /**
     * By ward, in the order of their totals: the patients from each class, that total, and a bit for each class that
     * sends any.
     */
    private final int[][][] intakes;

    private final int[] strides;

    Overflows(int[] beds) {
        this.beds = beds;
        double count = 1;
        for (int own : beds) {
            for (int other = 1; other < beds.length; other++) {
                count = count * (own + other) / other;
            }
        }
        if (count > MOST_ACTIONS) {
            String written = count < 1e15
                    ? Words.count(Math.round(count), "assignment")
                    : String.format(Locale.ROOT, "%.1e assignments", count);
            throw new InvalidInputException("beds is " + Words.shortened(Arrays.toString(beds)) + ", which gives "
                    + written + ", but at most a billion can be listed. Merge wards, or count beds in groups.");
        }
        intakes = new int[beds.length][][];
        strides = new int[beds.length + 1];
        strides[0] = 1;
        for (int ward = 0; ward < beds.length; ward++) {
            List<int[]> found = new ArrayList<>();
            addIntakes(ward, 0, new int[beds.length + 2], found);
            found.sort(Comparator.comparingInt(intake -> intake[beds.length]));
            intakes[ward] = found.toArray(int[][]::new);
            strides[ward + 1] = strides[ward] * found.size();
        }
    }

    private void addIntakes(int ward, int queue, int[] intake, List<int[]> found) {
        if (queue == beds.length) {
            found.add(intake);
            return;
        }
        for (int patients = 0; patients <= (queue == ward ? 0 : beds[ward] - intake[beds.length]); patients++) {
            int[] longer = intake.clone();
            longer[queue] = patients;
            longer[beds.length] += patients;
            longer[beds.length + 1] |= patients > 0 ? 1 << queue : 0;
            addIntakes(ward, queue + 1, longer, found);
        }
    }

    int count() {
        return strides[beds.length];
    }

    int beds(int ward) {
        return beds[ward];
    }

    /** The caller must not change the array. */
    int[] intake(int action, int ward) {
        return intakes[ward][action % strides[ward + 1] / strides[ward]];
    }

    /** Such as "1>2:3 3>2:1": three patients of class 1 and one of class 3 go to ward 2. */
    String describe(int action) {
        StringJoiner text = new StringJoiner(" ").setEmptyValue("none");
        for (int queue = 0; queue < beds.length; queue++) {
            for (int ward = 0; ward < beds.length; ward++) {
                if (intake(action, ward)[queue] > 0) {
                    text.add((queue + 1) + ">" + (ward + 1) + ":" + intake(action, ward)[queue]);
                }
            }
        }
        return text.toString();
    }

    @Override
    public boolean allows(double[] state, int action) {
        for (int queue = 0; queue < beds.length; queue++) {
            int leaving = 0;
            for (int ward = 0; ward < beds.length; ward++) {
                leaving += intake(action, ward)[queue];
            }
            int arriving = intake(action, queue)[beds.length];
            if (leaving > Math.max(0, state[queue] - free(state, queue))
                    || arriving > (leaving > 0 ? 0 : free(state, queue))) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int[] allowed(double[] state, int actionCount) {
        return allowed(state, false);
    }

    /** The allowed actions in rising order; if asked, only those that leave each ward's own patients their beds. */
    int[] allowed(double[] state, boolean ownFirst) {
        Listing listing = new Listing(state, ownFirst);
        listing.add(beds.length - 1, 0, 0, 0);
        return Arrays.copyOf(listing.actions, listing.count);
    }

    private final class Listing {
        final int[] spare = new int[beds.length];
        final int[] room = new int[beds.length];
        /** A bit for each class that has nobody to send. */
        int idle;

        int[] actions = new int[32];
        int count;

        Listing(double[] state, boolean ownFirst) {
            for (int ward = 0; ward < beds.length; ward++) {
                spare[ward] = Math.max(0, (int) state[ward] - free(state, ward));
                room[ward] = Math.max(0, free(state, ward) - (ownFirst ? (int) state[ward] : 0));
                idle |= spare[ward] == 0 ? 1 << ward : 0;
            }
        }

        /** Goes on from the later wards' intakes, with a bit for each class that sends and each ward that receives. */
        void add(int ward, int action, int senders, int receivers) {
            if (ward < 0) {
                keep(action);
                return;
            }
            add(ward - 1, action, senders, receivers);
            int[][] own = intakes[ward];
            int most = (senders >> ward & 1) == 0 ? room[ward] : 0;
            for (int index = 1; index < own.length && own[index][beds.length] <= most; index++) {
                int from = own[index][beds.length + 1];
                if ((from & (idle | receivers)) == 0) {
                    if (take(own[index], 1)) {
                        add(ward - 1, action + index * strides[ward], senders | from, receivers | 1 << ward);
                    }
                    take(own[index], -1);
                }
            }
        }

        private boolean take(int[] intake, int sign) {
            int least = 0;
            for (int queue = 0; queue < spare.length; queue++) {
                spare[queue] -= sign * intake[queue];
                least = Math.min(least, spare[queue]);
            }
            return least == 0;
        }

        private void keep(int action) {
            if (count == MOST_IN_A_STATE) {
                throw new InvalidInputException(
                        "One state of the wards allows more than " + Words.count(count, "assignment")
                                + ", which are too many to list. Merge wards, or count beds in groups.");
            }
            actions = count == actions.length ? Arrays.copyOf(actions, 2 * count) : actions;
            actions[count++] = action;
        }
    }

    private int free(double[] state, int ward) {
        return beds[ward] - (int) state[beds.length + ward];
    }
}
