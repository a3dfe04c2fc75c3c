package io.cmdp4j.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.LongRange;

class AccidentsTest {
    private static final Path FOLDER = Path.of("target", "benchmarks", "accidents-test");

    @Property(tries = 3, seed = "1", shrinking = ShrinkingMode.OFF)
    void anAccidentIsRefusedOrFlaggedOrMovesNoOrder(@ForAll @LongRange(min = 1_000_000, max = 2_000_000) long shop) {
        assertThat(Accidents.inShop(shop, 15, FOLDER)).noneMatch(trial -> trial.outcome() == Accidents.Outcome.MISSED);
    }
}
