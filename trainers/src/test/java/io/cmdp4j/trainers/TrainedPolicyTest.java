package io.cmdp4j.trainers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cmdp4j.core.ActionMask;
import io.cmdp4j.core.Ceiling;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.Feature;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.Settings;
import io.cmdp4j.core.TopUpRule;
import io.cmdp4j.nn.internal.Encoder;
import io.cmdp4j.nn.internal.Network;
import io.cmdp4j.nn.internal.NetworkPolicy;
import io.cmdp4j.trainers.internal.storage.Checksums;
import io.cmdp4j.trainers.internal.storage.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrainedPolicyTest {
    private static final Problem PROBLEM = Problem.of(List.of(new Courier("crème \"a\"", 1), new Courier("b", 1)));

    @TempDir
    Path folder;

    private Path file;
    private Path weights;

    @BeforeEach
    void saveAPolicy() {
        file = folder.resolve("policy.json");
        weights = folder.resolve("policy.safetensors");
        policy(1).save(file);
    }

    private static Policy network(long seed, boolean greedy, ActionMask mask) {
        Encoder encoder = new Encoder(
                List.of(Feature.of(0), Feature.indicator(0, 2)), new double[] {1.0 / 3, 0.1}, new double[] {Math.PI, 1
                });
        Network network = Network.xavier(RandomStream.of(seed, "test", "", 0), 2, 5, 33, 2);
        network.setLayer(2, network.weights(2), new float[] {0.01f, 0.3f});
        return new NetworkPolicy(encoder, network, greedy, mask);
    }

    private static TrainedPolicy policy(long seed) {
        return TrainedPolicy.of(
                PROBLEM,
                List.of(
                        new Mixture(List.of(
                                new Mixture.Member(1.0 / 3, network(seed, false, new Ceiling(Feature.of(0), 1, 3))),
                                new Mixture.Member(0.5, network(seed + 1, true, ActionMask.ALL)),
                                new Mixture.Member(
                                        1.0 / 6,
                                        new TopUpRule(
                                                Feature.of(0), Feature.sum(0, 0), List.of(2), List.of(4), 3, 2)))),
                        Mixture.of(network(seed + 2, false, ActionMask.ALL))));
    }

    /** Every name, weight and probability. */
    private static List<Object> behaviour(TrainedPolicy policy) {
        List<Object> all = new ArrayList<>();
        for (ProductPolicy product : policy.products()) {
            all.addAll(List.of(product.name(), product.stateNames(), product.actionNames()));
            for (Mixture.Member member : product.mixture().members()) {
                all.add(member.weight());
                for (int level = 0; level < 5; level++) {
                    all.add(Arrays.toString(member.policy().probabilities(new double[] {level})));
                }
            }
        }
        return all;
    }

    private void assertRefused(String complaint) {
        assertThatThrownBy(() -> TrainedPolicy.load(file))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(complaint);
    }

    @Test
    void loadingGivesIdenticalProbabilities() {
        assertThat(behaviour(TrainedPolicy.load(file))).isEqualTo(behaviour(policy(1)));
        assertThat(behaviour(TrainedPolicy.load(file, PROBLEM))).isEqualTo(behaviour(policy(1)));
    }

    @Test
    void aTrainedPolicyWithAMaskInCodeLoadsOnlyWithItsProblem() {
        Problem problem = Problem.of(new Orchard((state, action) -> action == Orchard.PICK || state[0] < 2));
        TrainedPolicy trained = new Trainer(Settings.defaults()
                        .with(Training.ITERATIONS, 3)
                        .with(Training.OUTPUT, Training.Output.AVERAGE)
                        .with(Evaluator.PERIODS, 1000))
                .train(problem)
                .policy();
        trained.save(file);

        assertThat(behaviour(TrainedPolicy.load(file, problem))).isEqualTo(behaviour(trained));
        assertRefused("Load it with TrainedPolicy.load(file, problem)");
    }

    @Test
    void aProblemWithOtherProductsIsRefused() {
        assertThatThrownBy(() -> TrainedPolicy.load(file, Problem.of(new Courier("c", 1))))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("unknown product \"c\"");
    }

    @Test
    void aNewerFormatIsRefused() throws IOException {
        Files.writeString(file, Checksums.textWithChecksum(Json.document(99)));

        assertRefused("policy.json has format 99, but this cmdp4j reads formats up to");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "not json", "[]", "{\"format\": 1}", "{\"format\": 1, \"products\": [{\"pro"})
    void aDamagedDescriptionIsRefused(String text) throws IOException {
        Files.writeString(file, text);

        assertRefused("policy.json is damaged");
    }

    @Test
    void everyFlippedBitAndEveryCutOfTheDescriptionIsNoticed() throws IOException {
        policy(1).only(List.of("b")).save(file);
        byte[] whole = Files.readAllBytes(file);

        for (int at = 0; at < whole.length; at++) {
            for (int bit = 0; bit <= Byte.SIZE; bit++) {
                byte[] bytes = Arrays.copyOf(whole, bit == Byte.SIZE ? at : whole.length);
                if (bit < Byte.SIZE) {
                    bytes[at] ^= (byte) (1 << bit);
                }
                Files.delete(file);
                Files.write(file, bytes);
                assertRefused("policy.json is damaged");
            }
        }
    }

    @Test
    void aFlippedBitInTheWeightsIsNoticed() throws IOException {
        byte[] bytes = Files.readAllBytes(weights);
        bytes[bytes.length - 9] ^= 1;
        Files.write(weights, bytes);

        assertRefused("policy.safetensors is damaged (its checksum does not match)");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.01, 0.99})
    void weightsThatAreCutShortAreNoticed(double share) throws IOException {
        byte[] bytes = Files.readAllBytes(weights);
        Files.write(weights, Arrays.copyOf(bytes, (int) (share * bytes.length)));

        assertRefused("policy.safetensors is damaged (it ends too early)");
    }

    @Test
    void anotherPolicysWeightsAreNoticed() throws IOException {
        policy(7).save(folder.resolve("other.json"));
        Files.write(weights, Files.readAllBytes(folder.resolve("other.safetensors")));

        assertRefused("it does not belong to policy.json");
    }

    @Test
    void missingFilesAreNamed() throws IOException {
        Files.delete(weights);
        assertRefused("policy.safetensors does not exist");
        Files.delete(file);
        assertRefused("policy.json does not exist");
    }

    @Test
    void thePolicyOfManyProductsIsStoredInPartsThatLoadAlone(@TempDir Path parts) throws IOException {
        Problem many = Problem.of(IntStream.range(0, 600)
                .mapToObj(index -> new Courier("c" + index, 1))
                .toList());
        IntFunction<Policy> rule =
                index -> new TopUpRule(Feature.of(0), Feature.sum(0, 0), List.of(index), List.of(index), 1, 2);
        Path file = parts.resolve("policy.json");
        TrainedPolicy.of(
                        many,
                        IntStream.range(0, 600).mapToObj(rule).map(Mixture::of).toList())
                .save(file);

        assertThat(TrainedPolicy.load(file).mixtures())
                .extracting(Mixture::likeliest)
                .isEqualTo(IntStream.range(0, 600).mapToObj(rule).toList());
        Path second = parts.resolve("policy/0000256.json");
        Files.writeString(second, Files.readString(second).replace("\n", "\r\n"));
        assertThat(TrainedPolicy.load(file).product("c256").mixture().likeliest())
                .isEqualTo(rule.apply(256));
        Files.copy(parts.resolve("policy/0000000.json"), second, StandardCopyOption.REPLACE_EXISTING);
        assertThatThrownBy(() -> TrainedPolicy.load(file).product("c256"))
                .hasMessageContaining("0000256.json is damaged (it does not belong to policy.json");
        Files.delete(parts.resolve("policy/0000000.json"));
        assertThat(TrainedPolicy.load(file, many.only("c599"::equals))
                        .product("c599")
                        .mixture()
                        .likeliest())
                .isEqualTo(rule.apply(599));
        assertThatThrownBy(() -> TrainedPolicy.load(file).product("c1"))
                .hasMessageContaining("0000000.json does not exist");
    }
}
