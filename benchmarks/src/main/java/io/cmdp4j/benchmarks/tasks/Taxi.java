package io.cmdp4j.benchmarks.tasks;

import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;

/** Dietterich's taxi, as in Taxi-v3: −1 for a step, 20 for the delivery, and −10 for a pick-up or drop-off in vain. */
public final class Taxi extends ClassicTask {
    /** The four stands, and the cells with a wall to their east, as 5·row + column. */
    private static final List<Integer> STANDS = List.of(0, 4, 20, 23);

    private static final Set<Integer> WALLS = Set.of(1, 6, 15, 17, 20, 22);
    private static final int ABOARD = 4;

    /** The task. Its state is 20·cell + 4·passenger + destination. */
    public Taxi() {
        super("situation", "south north east west pick_up drop_off");
    }

    @Override
    public double[] episodeStart(RandomGenerator random) {
        int passenger = random.nextInt(4);
        return new double[] {20 * random.nextInt(25) + 4 * passenger + (passenger + 1 + random.nextInt(3)) % 4};
    }

    @Override
    public boolean isFinal(double[] state) {
        return (int) state[0] / 4 % 5 == (int) state[0] % 4;
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        int cell = (int) state[0] / 20;
        int passenger = (int) state[0] / 4 % 5;
        int stand = STANDS.indexOf(cell);
        int moved =
                switch (action) {
                    case 0 -> cell < 20 ? cell + 5 : cell;
                    case 1 -> cell >= 5 ? cell - 5 : cell;
                    case 2 -> cell % 5 < 4 && !WALLS.contains(cell) ? cell + 1 : cell;
                    case 3 -> cell % 5 > 0 && !WALLS.contains(cell - 1) ? cell - 1 : cell;
                    default -> cell;
                };
        int place = action == 4 && passenger == stand
                ? ABOARD
                : action == 5 && passenger == ABOARD && stand >= 0 ? stand : passenger;
        next[0] = 20 * moved + 4 * place + (int) state[0] % 4;
        measures[1] = action >= 4 && place == passenger ? 1 : 0;
        measures[0] = isFinal(next) ? 20 : -1 - 9 * measures[1];
    }
}
