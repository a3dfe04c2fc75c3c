package io.cmdp4j.trainers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Criterion;
import io.cmdp4j.core.Evaluation;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.trainers.internal.selection.MixtureWeights;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tiny problems whose answers can be worked out on paper. */
class TrainerTest {
    private static final Settings QUICK = Settings.defaults()
            .with(Training.ITERATIONS, 300)
            .with(Training.HIDDEN_LAYERS, List.of(16, 16))
            .with(Training.PATHS, 64)
            .with(Training.PATH_STEPS, 16)
            .with(Evaluator.PERIODS, 100_000);
    private static final Settings UNTUNED = Settings.defaults().with(Evaluator.PERIODS, 100_000);
    private static final Settings BRIEF = QUICK.with(Training.ITERATIONS, 20);
    private static final Courier COURIER = new Courier("courier", 1);
    private static final Constraint LATE = Constraint.atMost("late", 0.3);
    private static final Problem LIMITED = Problem.of(COURIER).subjectTo(LATE);
    private static final Problem ORCHARD = Problem.of(new Orchard(ActionMask.ALL));

    private static TrainingResult train(Problem problem, Settings settings) {
        return new Trainer(settings).train(problem);
    }

    /** The margin inside the limit costs up to 1%. */
    private static void assertOptimal(TrainingResult result, double busyShare, double costUnit) {
        assertThat(result.evaluation().meetsAllLimits()).isTrue();
        assertThat(result.evaluation().measure("late").mean()).isBetween(0.29, 0.3);
        assertThat(result.evaluation().measure("cost").mean() / costUnit)
                .isCloseTo(Courier.optimum(busyShare, 0.3), withinPercentage(2.5));
    }

    /** With small networks and few samples, the price still swings widely around its true value at the end. */
    private static void assertSolved(TrainingResult result, double busyShare, double costUnit) {
        assertOptimal(result, busyShare, costUnit);
        assertThat(result.shadowPrices().get(0) / costUnit).isCloseTo(Courier.PRICE, withinPercentage(35));
    }

    private static List<Double> probabilities(TrainingResult result, String product) {
        return result.policy().product(product).mixture().members().stream()
                .flatMapToDouble(member -> IntStream.range(0, 2)
                        .mapToDouble(busy -> member.weight() * member.policy().probabilities(new double[] {busy})[1]))
                .boxed()
                .toList();
    }

    @Test
    void waitsForADelayedReward() {
        assertThat(train(ORCHARD, QUICK).evaluation().objective().mean()).isCloseTo(-10.0 / 4, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.9, 0.3})
    void waitsOnlyIfTheDiscountIsMild(double discount) {
        double waiting = (1 - discount) * 10 * Math.pow(discount, 3) / (1 - Math.pow(discount, 4));

        assertThat(train(ORCHARD.under(Criterion.discounted(discount)), QUICK)
                        .evaluation()
                        .objective()
                        .mean())
                .isCloseTo(-Math.max(1, waiting), within(1e-3));
    }

    @Test
    void makesTheBestOfWhatTheMaskAllows() {
        TrainingResult result =
                train(Problem.of(new Orchard((state, action) -> action == Orchard.PICK || state[0] < 2)), QUICK);

        assertThat(result.evaluation().objective().mean()).isCloseTo(-4.5 / 3, within(1e-6));
        assertThat(result.policy().mixtures().get(0).likeliest().probabilities(new double[] {2})[Orchard.WAIT])
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1000, 0.001})
    void randomisesToMeetALimitWhateverTheUnitOfCost(double costUnit) {
        assertSolved(train(Problem.of(new Courier("courier", costUnit)).subjectTo(LATE), QUICK), 0.5, costUnit);
    }

    /** The cheapest policy costs the same in every period, and the price must go on rising all the same. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 0.8})
    void theDefaultsFindTheOptimumAndItsShadowPrice(double discount) {
        TrainingResult result = train(discount == 1 ? LIMITED : LIMITED.under(Criterion.discounted(discount)), UNTUNED);

        assertOptimal(result, discount / 2, 1);
        assertThat(result.shadowPrices().get(0)).isCloseTo(Courier.PRICE, withinPercentage(10));
    }

    @Test
    void maximisesAboveAFloor() {
        assertSolved(
                train(Problem.of(COURIER).maximize("profit").subjectTo(Constraint.atLeast("on_time", 0.7)), QUICK),
                0.5,
                1);
    }

    @Test
    void productsShareALimitWhereItIsCheapest() {
        // The cheap courier goes express on every busy day and is late 0.15 of the time. The dear one cuts 0.2 more.
        TrainingResult result = train(
                Problem.of(List.of(COURIER, new Courier("dear", 3))).subjectTo(Constraint.atMost("late", 0.45)), QUICK);

        assertThat(result.evaluation().meetsAllLimits()).isTrue();
        assertThat(result.evaluation().objective().mean())
                .isCloseTo(2 + 3 * Courier.optimum(0.5, 0.3), withinPercentage(2.5));
        assertThat(result.shadowPrices().get(0)).isCloseTo(3 * Courier.PRICE, withinPercentage(35));
    }

    @Test
    void aLimitThatDoesNotBindIsFree() {
        TrainingResult result = train(Problem.of(COURIER).subjectTo(Constraint.atMost("late", 0.6)), QUICK);

        assertThat(result.evaluation().objective().mean()).isCloseTo(1, within(1e-6));
        assertThat(result.shadowPrices()).containsExactly(0.0);
    }

    @Test
    void aLimitOutOfReachIsReportedWithThePolicyThatComesClosest() {
        TrainingResult result = train(Problem.of(COURIER).subjectTo(Constraint.atMost("late", 0.05)), QUICK);

        assertThat(result.evaluation().meetsAllLimits()).isFalse();
        assertThat(result.evaluation().measure("late").mean()).isCloseTo(0.1, within(0.003));
    }

    @Test
    void theLeastSquaresProjectionFindsTheSameAnswers() {
        Settings settings = QUICK.with(Training.PROJECTION, Training.Projection.L2);

        assertSolved(train(LIMITED, settings), 0.5, 1);
        assertThat(train(ORCHARD, settings).evaluation().objective().mean()).isCloseTo(-2.5, within(1e-6));
    }

    @Test
    void sampledTargetsLearnWhenToWait() {
        Settings settings = QUICK.with(Training.TARGETS, Training.Targets.SAMPLED);

        assertThat(train(ORCHARD, settings).evaluation().objective().mean()).isCloseTo(-2.5, within(1e-6));
        assertThat(train(ORCHARD.under(Criterion.discounted(0.3)), settings)
                        .evaluation()
                        .objective()
                        .mean())
                .isCloseTo(-1, within(1e-3));
    }

    /** With the paper's plain steps, the mean excess is at most the last price over ηT: about 0.01 here. */
    @Test
    void theAverageOfTheIteratesApproachesTheOptimum() {
        TrainingResult result = train(
                LIMITED, QUICK.with(Training.OUTPUT, Training.Output.AVERAGE).with(Training.SCALED_STEPS, false));
        double late = result.evaluation().measure("late").mean();

        assertThat(result.policy().mixtures().get(0).members()).hasSize(100);
        assertThat(result.shadowPrices().get(0)).isCloseTo(Courier.PRICE, withinPercentage(10));
        assertThat(late).isCloseTo(0.3, within(0.03));
        assertThat(result.evaluation().objective().mean()).isCloseTo(Courier.optimum(0.5, late), withinPercentage(3));
    }

    @Test
    void thePytorchEngineLearnsToWaitToo() {
        TrainingResult result = train(
                ORCHARD,
                QUICK.with(Training.ENGINE, Training.Engine.PYTORCH)
                        .with(Training.DEVICE, "cpu")
                        .with(Training.ITERATIONS, 40)
                        .with(Training.BATCH_SIZE, 128));

        assertThat(result.engine()).startsWith("pytorch");
        assertThat(result.evaluation().objective().mean()).isCloseTo(-2.5, within(1e-6));
    }

    @Test
    void theSeedAloneDecidesTheResult() {
        Problem problem =
                Problem.of(List.of(COURIER, new Courier("dear", 3))).subjectTo(Constraint.atMost("late", 0.9));
        TrainingResult first = train(problem, BRIEF);
        TrainingResult again = train(problem, BRIEF);
        TrainingResult other = train(problem, BRIEF.with(Training.SEED, 2L));

        assertThat(again.history()).isEqualTo(first.history());
        assertThat(probabilities(again, "courier")).isEqualTo(probabilities(first, "courier"));
        assertThat(again.evaluation().measure("late"))
                .isEqualTo(first.evaluation().measure("late"));
        assertThat(other.history()).isNotEqualTo(first.history());
        assertThat(other.evaluation().measure("late"))
                .isNotEqualTo(first.evaluation().measure("late"));
    }

    @ParameterizedTest
    @EnumSource(Training.Output.class)
    void withNoLimitAProductLearnsTheSameBesideAnother(Training.Output output) {
        Settings settings = BRIEF.with(Training.OUTPUT, output);

        assertThat(probabilities(train(Problem.of(List.of(new Courier("dear", 1000), COURIER)), settings), "courier"))
                .isEqualTo(probabilities(train(Problem.of(COURIER), settings), "courier"));
    }

    @Test
    void pricesStayPutBetweenTheirSteps() {
        List<Double> prices =
                train(LIMITED, BRIEF.with(Training.LOCAL_ITERATIONS, 4).with(Training.SCALED_STEPS, false))
                        .history()
                        .stream()
                        .limit(12)
                        .map(round -> round.prices().get(0))
                        .toList();

        assertThat(prices)
                .isEqualTo(IntStream.range(0, 12)
                        .mapToObj(round -> prices.get(round / 4 * 4))
                        .toList());
        assertThat(prices.stream().distinct()).hasSize(3);
    }

    @Test
    void trainingGoesOnWhileAPricedLimitDoesNotBind() {
        MixtureWeights slack = new MixtureWeights(List.of(List.of(1.0)), List.of(0.0), true, true);

        assertThat(slack.isOneSided(new double[] {0.4})).isTrue();
        assertThat(slack.isOneSided(new double[] {0})).isFalse();
        assertThat(new MixtureWeights(slack.weights(), List.of(0.3), true, true).isOneSided(new double[] {0.4}))
                .isFalse();
    }

    @Test
    void aSavingCanCountTheLimitAtItsPrice() {
        Evaluation sparing = Evaluation.exact(LIMITED, List.of(new double[] {1, 0.5, 4, 0.5}));
        Evaluation generous = Evaluation.exact(LIMITED, List.of(new double[] {2, 0.1, 3, 0.9}));

        assertThat(generous.savingOver(sparing, List.of(3.0)).mean()).isCloseTo(0.2, within(1e-12));
    }

    @Test
    void aFrontierStartsAnewAfterALimitOutOfReach() {
        List<TrainingResult> points = new Trainer(QUICK)
                .frontier(
                        LIMITED,
                        Stream.of(0.05, 0.3)
                                .map(limit -> List.of(LATE.withLimit(limit)))
                                .toList());

        assertThat(points.get(0).evaluation().meetsAllLimits()).isFalse();
        assertOptimal(points.get(1), 0.5, 1);
    }
}
