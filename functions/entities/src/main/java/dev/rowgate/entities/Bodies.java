package dev.rowgate.entities;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.core.catalog.Column;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.publish.Field;
import dev.rowgate.core.publish.Fields;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Reads the rows in a request body. What does not belong in one is refused if bodies are strict, and otherwise dropped. */
record Bodies(Fields fields, boolean strict) {
    /** {@code key} is the fields that are taken from the body although they are read-only. */
    Map<Field, Value> row(JsonNode json, Collection<Field> inPath, Collection<Field> key) {
        if (!json.isObject()) {
            throw Failure.invalid("a row must be a JSON object");
        }
        Map<Field, Value> row = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> member : json.properties()) {
            Optional<Field> field = fields.find(member.getKey());
            String fault = field.isEmpty()
                    ? "there is no such field"
                    : inPath.contains(field.get())
                            ? "it is in the path"
                            : field.get().isReadOnly() && !key.contains(field.get()) ? "MySQL generates it" : "";
            if (fault.isEmpty()) {
                row.put(field.orElseThrow(), Value.of(member.getValue()));
            } else if (strict) {
                throw Failure.invalid("the body cannot have " + Failure.excerpt(member.getKey()) + ": " + fault);
            }
        }
        return row;
    }

    /** A view does not show what its table needs, so there MySQL is left to judge. */
    Optional<Field> missingFrom(Map<Field, Value> row) {
        return fields.all().stream()
                .filter(field -> !fields.isView() && field.isRequired() && !row.containsKey(field))
                .findFirst();
    }

    void requireComplete(Map<Field, Value> row) {
        missingFrom(row).ifPresent(field -> {
            throw Failure.invalid("the body needs the field " + field.name());
        });
    }

    void checkNulls(Map<Field, Value> row) {
        row.forEach((field, value) -> {
            if (value.isNull() && !fields.isView() && !field.column().is(Column.Trait.NULLABLE)) {
                throw Failure.invalid("field " + field.name() + " cannot be null");
            }
        });
    }
}
