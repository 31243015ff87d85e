package dev.rowgate.core.engine;

import com.fasterxml.jackson.databind.node.BigIntegerNode;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.db.Session;
import java.util.Optional;

/** How many rows a statement read, matched or wrote, and the key that an insert generated. */
public record Affected(long count, Optional<Value> generatedKey) {
    static Affected rows(long count) {
        return new Affected(count, Optional.empty());
    }

    static Affected of(Session.Outcome outcome) {
        return new Affected(outcome.count(), outcome.insertId().map(id -> Value.of(BigIntegerNode.valueOf(id))));
    }
}
