package battery;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.EnvironmentCheck;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.trainers.Bound;
import io.cmdp4j.trainers.TrainedPolicy;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingResult;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatteryTest {
    @Test
    void itLearnsToTradeWithinItsWearBudget(@TempDir Path folder) {
        Battery battery = new Battery(8);
        EnvironmentCheck.verify(battery);
        Problem problem = Problem.of(battery).maximize("profit").subjectTo(Constraint.atMost("wear", 0.3));

        Settings quick = Settings.defaults().with(Training.EFFORT, Training.Effort.QUICK);
        TrainingResult result = new Trainer(quick).train(problem);
        result.policy().save(folder.resolve("battery.json"));
        TrainedPolicy loaded = TrainedPolicy.load(folder.resolve("battery.json"));

        assertTrue(result.evaluation().meetsAllLimits());
        assertTrue(result.evaluation().objective().mean()
                > 0.97 * Bound.of(problem).value());
        assertEquals("buy", loaded.product("Battery").act(3, 1));
    }
}
