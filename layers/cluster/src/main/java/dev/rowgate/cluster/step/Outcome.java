package dev.rowgate.cluster.step;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.model.Json;

/** How one attempt at a step ended. */
public sealed interface Outcome {
    Outcome DONE = new Done();

    record Done() implements Outcome {}

    /** The step is to be run again shortly. A change in {@code progress} shows that the wait is worth it. */
    record Waiting(ObjectNode progress) implements Outcome {}

    static Waiting waiting(String reason) {
        return new Waiting(Json.object().put("text", reason));
    }

    static Waiting waiting(String reason, ObjectNode figures) {
        return new Waiting(waiting(reason).progress().setAll(figures));
    }
}
