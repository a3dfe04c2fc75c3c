package battery;

import io.cmdp4j.core.Key;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.ProblemType;
import io.cmdp4j.core.Settings;
import java.util.List;

/** Makes {@code type: battery} usable in job files. */
public final class BatteryType implements ProblemType {
    private static final Key<Integer> CAPACITY = Key.integer("capacity", "The units that it holds.", 1, 100);

    @Override
    public String name() {
        return "battery";
    }

    @Override
    public List<Key<?>> parameters() {
        return List.of(CAPACITY);
    }

    @Override
    public Problem problem(Settings parameters) {
        return Problem.of(new Battery(parameters.get(CAPACITY)));
    }
}
