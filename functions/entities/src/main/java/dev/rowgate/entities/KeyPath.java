package dev.rowgate.entities;

import dev.rowgate.core.catalog.ColumnType;
import dev.rowgate.core.codec.Encoder;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.engine.StoredRow;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.publish.Field;
import dev.rowgate.core.publish.Fields;
import dev.rowgate.lambda.http.Percent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A row's key in a path: names and values in turn, in any order. */
final class KeyPath {
    private KeyPath() {}

    static Map<Field, Value> parse(List<String> segments, Fields fields) {
        if (segments.size() != 2 * fields.key().size() || segments.stream().anyMatch(String::isBlank)) {
            throw Failure.invalid("the path must give a name and a value for each of the "
                    + fields.key().size() + " key fields");
        }
        Map<Field, Value> key = new LinkedHashMap<>();
        for (int i = 0; i < segments.size(); i += 2) {
            String name = segments.get(i);
            Field field = fields.find(name)
                    .filter(fields.key()::contains)
                    .orElseThrow(() -> Failure.invalid(Failure.excerpt(name) + " is not a key field")
                            .labelled("InvalidIdentifierField"));
            Value value = Value.of(segments.get(i + 1));
            if (field.column().type().kind() == ColumnType.Kind.INTEGER) {
                Encoder.check(field.renamed(), value);
            }
            if (key.put(field, value) != null) {
                throw Failure.invalid("the path gives key field " + name + " twice");
            }
        }
        return key;
    }

    /** Empty if the caller may not read all of the key. */
    static Optional<String> of(StoredRow row, Fields fields) {
        StringBuilder path = new StringBuilder();
        for (Field field : fields.key()) {
            Optional<Value> value = row.get(field.name());
            if (value.isEmpty()) {
                return Optional.empty();
            }
            path.append('/')
                    .append(Percent.encode(field.name()))
                    .append('/')
                    .append(Percent.encode(value.get().text()));
        }
        return Optional.of(path.toString());
    }
}
