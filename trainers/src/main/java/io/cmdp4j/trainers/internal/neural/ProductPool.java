package io.cmdp4j.trainers.internal.neural;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.EpisodicEnvironment;
import io.cmdp4j.core.Feature;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.EpisodeEnvironment;
import io.cmdp4j.core.internal.Trusted;
import io.cmdp4j.core.internal.Vectors;
import io.cmdp4j.nn.internal.Encoder;
import io.cmdp4j.nn.internal.NetworkPolicy;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Products of one shape as one environment, so that one pair of networks learns them together. A path follows a
 * product, and now and then starts again with another. Its one measure is that product's priced cost, on a common
 * scale.
 *
 * <p>A state is what the networks see, then the product's index, and then the product's own state. The networks see its
 * features, its {@link Environment#traits}, the scale of its features, a flag for a path that has no product yet, and
 * each measure's share in its priced cost. Unlike other environments it changes, between rounds, with the prices.
 */
final class ProductPool implements EpisodicEnvironment, Trusted {
    /** Under the long-run average nothing else starts a path again. */
    private static final double JUMP_CHANCE = 0.015;

    private final List<PoolMember> members;
    private final List<Environment> plain;
    private final Criterion criterion;
    private final List<Feature> features;

    /** The measures that can have a weight. */
    private final int[] priced;

    /** By member: the factor of each feature, and the inputs that never change. */
    private final double[][] factors;

    private final double[][] traits;
    private final ActionMask[] masks;
    private final int[] actionCounts;
    private final int actions;
    private final int sharesAt;
    private final int memberAt;

    /** By member, at today's prices: the weights over their scale, what is taken off the cost, and the shares. */
    private final double[][] weights;

    private final double[] centres;
    private final double[][] shares;

    /** The lengths of a member's state and measures, and by member of its draws. */
    private final int width;

    private final int measureCount;
    private final int[] drawCounts;

    ProductPool(List<PoolMember> members, Criterion criterion, boolean usesFeatures, int[] priced) {
        this.members = members;
        this.criterion = criterion;
        this.priced = priced;
        plain = members.stream()
                .map(member -> member.environment instanceof EpisodeEnvironment episodes
                        ? episodes.inner()
                        : member.environment)
                .toList();
        Environment first = plain.get(0);
        width = first.stateNames().size();
        measureCount = first.measureNames().size();
        drawCounts = plain.stream().mapToInt(Environment::drawCount).toArray();
        masks = plain.stream().map(Environment::mask).toArray(ActionMask[]::new);
        actionCounts =
                plain.stream().mapToInt(each -> each.actionNames().size()).toArray();
        actions = Arrays.stream(actionCounts).max().orElseThrow();
        List<double[]> allSeen =
                members.stream().flatMap(member -> member.seen.stream()).toList();
        features = usesFeatures
                ? Categories.added(first.features(), Categories.counts(first, allSeen))
                : Feature.each(width);
        double[] octaves = octaves();
        factors = Arrays.stream(octaves)
                .mapToObj(octave -> Vectors.of(
                        features.size(),
                        index -> features.get(index).indicates().isPresent() ? 1 : Math.pow(2, -octave)))
                .toArray(double[][]::new);
        traits = IntStream.range(0, members.size())
                .mapToObj(member ->
                        Vectors.joined(Vectors.unboxed(plain.get(member).traits()), new double[] {octaves[member], 0}))
                .toArray(double[][]::new);
        sharesAt = features.size() + traits[0].length;
        memberAt = sharesAt + priced.length;
        weights = new double[members.size()]
                [members.get(0).environment.measureNames().size()];
        centres = new double[members.size()];
        shares = new double[members.size()][priced.length];
    }

    /** By member: how often its features are twice as large as the usual member's. Members that are alike all get 0. */
    private double[] octaves() {
        double[] sizes = members.stream()
                .mapToDouble(member -> features.stream()
                        .filter(feature -> feature.indicates().isEmpty())
                        .flatMapToDouble(
                                feature -> member.seen.stream().mapToDouble(state -> Math.abs(feature.valueIn(state))))
                        .average()
                        .orElse(0))
                .toArray();
        double usual = Arrays.stream(sizes).sorted().toArray()[sizes.length / 2];
        return Vectors.of(
                sizes.length,
                member -> sizes[member] > 0 && usual > 0 ? (int) (Math.log(sizes[member] / usual) / Math.log(2)) : 0);
    }

    /** Takes a member's weights of the measures. */
    void price(int member, double[] given) {
        double[] parts = members.get(member).parts(given);
        double length = Math.sqrt(Vectors.dot(parts, parts));
        double scale = length > 0 ? length : 1;
        Arrays.setAll(weights[member], measure -> given[measure] / scale);
        Arrays.setAll(shares[member], index -> parts[priced[index]] / scale);
        centres[member] = criterion.isEpisodic() ? 0 : members.get(member).centre(weights[member]);
    }

    /** All members' shares at today's prices, in one row. */
    double[] shares() {
        return Arrays.stream(shares).flatMapToDouble(Arrays::stream).toArray();
    }

    /** The policy that follows each member's own. */
    Policy pooled(List<Policy> ofMembers) {
        return state -> state[memberAt] < 0
                ? Vectors.of(actions, action -> action == 0 ? 1 : 0)
                : Arrays.copyOf(ofMembers.get((int) state[memberAt]).probabilities(ownState(state)), actions);
    }

    /**
     * A shared policy as a member's own, under some {@link #shares}. All that it sees besides the features is then
     * constant, and goes into the first layer's biases.
     */
    NetworkPolicy policyOf(int member, NetworkPolicy shared, double[] allShares) {
        double[] constants = Vectors.joined(
                traits[member], Arrays.copyOfRange(allShares, member * priced.length, (member + 1) * priced.length));
        double[] means = shared.encoder().means();
        double[] scales = shared.encoder().factors();
        int count = features.size();
        double[] fixed = Vectors.of(constants.length, at -> (constants[at] - means[count + at]) * scales[count + at]);
        NetworkPolicy policy = new NetworkPolicy(
                new Encoder(
                        features,
                        Vectors.of(count, index -> means[index] / factors[member][index]),
                        Vectors.of(count, index -> scales[index] * factors[member][index])),
                shared.network().narrowed(fixed, actionCounts[member]),
                shared.isGreedy(),
                members.get(member).storedMask);
        return shared.isTrimmed() ? policy.trimmed() : policy;
    }

    @Override
    public void step(double[] state, int action, double[] draws, double[] next, double[] measures) {
        int member = (int) state[memberAt];
        measures[0] = 0;
        if (member >= 0) {
            double[] ownNext = new double[width];
            double[] ownMeasures = new double[measureCount];
            plain.get(member)
                    .step(
                            ownState(state),
                            action,
                            Arrays.copyOfRange(draws, 2, 2 + drawCounts[member]),
                            ownNext,
                            ownMeasures);
            double length = criterion.isEpisodic() ? weights[member][ownMeasures.length] : 0;
            measures[0] = Vectors.dot(ownMeasures, weights[member]) + length - centres[member];
            if (!criterion.isAverage() || draws[0] >= JUMP_CHANCE) {
                write(member, ownNext, next);
                return;
            }
        }
        double place = draws[1] * members.size();
        int other = (int) place;
        List<double[]> seen = members.get(other).seen;
        write(
                other,
                criterion.isAverage()
                        ? seen.get((int) ((place - other) * seen.size()))
                        : plain.get(other).start(),
                next);
    }

    private void write(int member, double[] ofMember, double[] state) {
        for (int index = 0; index < features.size(); index++) {
            state[index] = factors[member][index] * features.get(index).valueIn(ofMember);
        }
        System.arraycopy(traits[member], 0, state, features.size(), traits[member].length);
        System.arraycopy(shares[member], 0, state, sharesAt, priced.length);
        state[memberAt] = member;
        System.arraycopy(ofMember, 0, state, memberAt + 1, width);
    }

    private double[] ownState(double[] state) {
        return Arrays.copyOfRange(state, memberAt + 1, memberAt + 1 + width);
    }

    /** Before any product, from where the first step jumps. */
    @Override
    public double[] start() {
        double[] state = new double[memberAt + 1 + width];
        write(0, plain.get(0).start(), state);
        state[sharesAt - 1] = 1;
        state[memberAt] = -1;
        return state;
    }

    @Override
    public double[] episodeStart(RandomGenerator random) {
        int member = random.nextInt(members.size());
        double[] first = members.get(member).environment.start();
        if (members.get(member).environment instanceof EpisodeEnvironment episodes) {
            episodes.begin(RandomStream.of(random.nextLong(), "start", "", 0), first);
        }
        double[] state = start();
        write(member, Arrays.copyOf(first, width), state);
        return state;
    }

    @Override
    public boolean isFinal(double[] state) {
        return state[memberAt] >= 0
                && members.get((int) state[memberAt]).environment instanceof EpisodeEnvironment episodes
                && episodes.isFinal(ownState(state));
    }

    @Override
    public ActionMask mask() {
        return new ActionMask() {
            @Override
            public boolean allows(double[] state, int action) {
                int member = (int) state[memberAt];
                return member < 0
                        ? action == 0
                        : action < actionCounts[member] && masks[member].allows(ownState(state), action);
            }

            @Override
            public void conceal(double[] state, float[] scores, int from, int actionCount, float replacement) {
                int member = (int) state[memberAt];
                if (member >= 0) {
                    masks[member].conceal(ownState(state), scores, from, actionCounts[member], replacement);
                }
                Arrays.fill(scores, from + (member < 0 ? 1 : actionCounts[member]), from + actionCount, replacement);
            }
        };
    }

    @Override
    public String name() {
        return "the products like " + plain.get(0).name();
    }

    @Override
    public List<String> stateNames() {
        return IntStream.range(0, memberAt + 1 + width)
                .mapToObj(Integer::toString)
                .toList();
    }

    @Override
    public List<String> actionNames() {
        return IntStream.range(0, actions).mapToObj(Integer::toString).toList();
    }

    @Override
    public List<String> measureNames() {
        return List.of("cost");
    }

    @Override
    public List<Feature> features() {
        return Feature.each(memberAt);
    }

    /** Whether to jump, where to, and then the member's own. */
    @Override
    public int drawCount() {
        return 2 + Arrays.stream(drawCounts).max().orElseThrow();
    }
}
