package io.cmdp4j.envs.inventory;

import static org.assertj.core.api.Assertions.assertThat;

import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.RuleFamily;
import io.cmdp4j.core.TopUpRule;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReorderRulesTest {
    private static final String WEEK = "1;2;3;4;5;6;7";

    private static List<Baseline> baselines(String... demands) {
        return Inventory.problem(IntStream.range(0, demands.length)
                        .mapToObj(i -> Products.product("p" + i, demands[i]))
                        .toList())
                .baselines();
    }

    @Test
    void baselinesApplyByWhatTheDemandsShare() {
        assertThat(baselines("poisson 5")).extracting(Baseline::id).containsExactly("sS-per-product");
        assertThat(baselines("poisson 5", "poisson 6")).extracting(Baseline::id).containsExactly("sS-per-product");
        assertThat(baselines("uniform 0..1", "0=0.5 1=0.5"))
                .extracting(Baseline::id)
                .containsExactly("sS-common", "sS-per-product");
        assertThat(baselines("3", WEEK)).extracting(Baseline::id).containsExactly("sS-per-product", "sS-per-weekday");
        assertThat(baselines(WEEK, WEEK)).extracting(Baseline::shared).containsExactly(true, false, false);
    }

    @ParameterizedTest
    @CsvSource({"10, 0, 0", "5, 5, 0", "9, 0, 2", "4, 4, 2", "2, 5, 3", "0, 0, 4"})
    void aRuleOrdersBelowItsReorderPointInWholePacksUpToTheCap(int stock, int open, int packs) {
        TopUpRule rule = Products.inventory("3", "lead_time 1", "pack_size 6", "max_order 24")
                .rule(10, stock == 0 ? 40 : 20);
        double[] state = {stock, open};
        int[] actions = new int[1];
        rule.actor(1).act(new double[][] {state}, RandomStream.of(1, "test", "", 0), actions);

        assertThat(actions).containsExactly(packs);
        assertThat(rule.probabilities(state)[packs]).isEqualTo(1);
    }

    @Test
    void aWeekdayRuleUsesTheDaysOwnPair() {
        Policy rule = baselines(WEEK).get(1).families().get(0).rule(List.of(1, 1, 2, 2, 3, 3, 0, 4, 5, 5, 6, 6, 7, 7));

        assertThat(IntStream.range(0, 7)
                        .map(day -> rule.act(new double[] {0, day}, 0))
                        .toArray())
                .containsExactly(1, 2, 3, 0, 5, 6, 7);
    }

    @Property(seed = "1", tries = 25)
    void everyStartAndItsNeighboursRespectTheMask(@ForAll long seed) {
        Inventory inventory = Products.random(new Random(seed), false);
        for (Baseline baseline : Inventory.problem(List.of(inventory.product())).baselines()) {
            RuleFamily family = baseline.families().get(0);
            Set<List<Integer>> rules = new HashSet<>(family.starts());
            for (List<Integer> start : family.starts()) {
                rules.addAll(family.neighbours(start, family.widestStride()));
            }

            assertThat(rules)
                    .isNotEmpty()
                    .allMatch(parameters -> respectsMask(inventory, (TopUpRule) family.rule(parameters)));
        }
    }

    /** An order overshoots its target the most within one pack of the reorder point. */
    private static boolean respectsMask(Inventory inventory, TopUpRule rule) {
        double[] state = inventory.start();
        for (int day = 0; day < rule.targets().size(); day++) {
            int reorderPoint = rule.reorderPoints().get(day);
            for (int stock = Math.max(0, reorderPoint - rule.packSize()); stock <= reorderPoint; stock++) {
                state[state.length - 1] = day;
                state[0] = stock;
                int action = rule.act(state, 0);
                if (action >= inventory.actionNames().size()
                        || !inventory.mask().allows(state, action)) {
                    return false;
                }
            }
        }
        return true;
    }
}
