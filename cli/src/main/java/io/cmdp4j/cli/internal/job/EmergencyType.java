package io.cmdp4j.cli.internal.job;

import io.cmdp4j.core.Problem;
import io.cmdp4j.core.Settings;
import io.cmdp4j.envs.emergency.Emergency;
import io.cmdp4j.trainers.internal.storage.Json;
import java.util.List;

/** {@code problem.type: emergency}. */
final class EmergencyType {
    private EmergencyType() {}

    static Model read(Source source) {
        Settings parameters = source.problem().settings("problem", Emergency.KEYS, List.of("type"));
        return Model.of(
                Problem.of(source.problem().located(() -> new Emergency(parameters))),
                Written.into(Json.object(), parameters, Emergency.KEYS));
    }
}
