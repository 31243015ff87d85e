package dev.rowgate.tables;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.error.Limits;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The rows in a request body: one object, an array of them, a rowset, or an abstract rowset. */
record RowsBody(List<Map<String, Value>> rows, boolean isRowset) {
    /** What a rowset from a GET carries, so that one can be sent back as it is. */
    private static final Set<String> ROWSET_FIELDS =
            Set.of("rows", "columns", "count", "start", "limit", "elapsed", "server", "status", "msg");

    static RowsBody parse(JsonNode body, boolean isAbstract) {
        if (body.isArray()) {
            return rowset(body, RowsBody::row);
        } else if (!isRowset(body, isAbstract)) {
            return new RowsBody(List.of(row(body)), false);
        } else if (!body.path("rows").path(0).isArray()) {
            return rowset(body.path("rows"), RowsBody::row);
        }
        List<String> names = columnNames(body.path("columns"));
        return rowset(body.path("rows"), values -> row(names, values));
    }

    /** A table may itself have a column named rows. */
    private static boolean isRowset(JsonNode body, boolean isAbstract) {
        JsonNode rows = body.path("rows");
        return rows.isArray()
                && body.propertyStream().allMatch(field -> ROWSET_FIELDS.contains(field.getKey()))
                && (rows.isEmpty() || rows.get(0).isObject() || isAbstract || body.has("columns"));
    }

    private static RowsBody rowset(JsonNode array, Function<JsonNode, Map<String, Value>> row) {
        Limits.checkRows(array.size());
        return new RowsBody(array.valueStream().map(row).toList(), true);
    }

    private static Map<String, Value> row(JsonNode object) {
        if (!object.isObject()) {
            throw Failure.invalid("a row must be a JSON object, not " + Failure.excerpt(object.toString()));
        }
        Map<String, Value> row = new LinkedHashMap<>();
        object.properties().forEach(field -> row.put(field.getKey(), Value.of(field.getValue())));
        return row;
    }

    private static List<String> columnNames(JsonNode columns) {
        List<JsonNode> names = columns.valueStream()
                .map(column -> column.isObject() ? column.path("name") : column)
                .toList();
        if (names.isEmpty()
                || !names.stream().allMatch(JsonNode::isTextual)
                || Set.copyOf(names).size() < names.size()) {
            throw Failure.invalid("an abstract rowset needs columns, each with a name of its own");
        }
        return names.stream().map(JsonNode::textValue).toList();
    }

    private static Map<String, Value> row(List<String> names, JsonNode values) {
        if (!values.isArray() || values.size() != names.size()) {
            throw Failure.invalid("each row must be an array with a value for each of the " + names.size()
                    + " columns, not " + Failure.excerpt(values.toString()));
        }
        Map<String, Value> row = new LinkedHashMap<>();
        names.forEach(name -> row.put(name, Value.of(values.get(row.size()))));
        return row;
    }
}
