package dev.rowgate.entities;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.catalog.Column;
import dev.rowgate.core.catalog.ColumnType;
import dev.rowgate.core.json.Json;
import java.util.List;

/** OpenAPI 3.0 schemas for fields. */
final class JsonSchemas {
    private JsonSchemas() {}

    static ObjectNode object(List<Column> columns, List<String> required) {
        ObjectNode schema = Json.object().put("type", "object");
        ObjectNode properties = schema.putObject("properties");
        columns.forEach(column -> properties.set(column.name(), of(column)));
        return required.isEmpty() ? schema : schema.set("required", Json.array(required));
    }

    static ObjectNode of(Column column) {
        ColumnType type = column.type();
        ObjectNode schema = Json.object();
        switch (type.kind()) {
            case BOOLEAN, BIT, INTEGER, YEAR -> schema.put("type", type.isTruthValue() ? "boolean" : "integer");
            case DECIMAL, FLOAT, DOUBLE -> schema.put("type", "number");
            case TEXT, ENUM, SET, DATETIME, TIME -> schema.put("type", "string");
            case DATE -> schema.put("type", "string").put("format", "date");
            case BINARY -> schema.put("type", "string").put("format", "byte");
            case GEOMETRY -> schema.put("type", "object");
            case VECTOR -> schema.put("type", "array").putObject("items").put("type", "number");
            case JSON -> {}
        }
        return schema.has("type") && column.is(Column.Trait.NULLABLE) ? schema.put("nullable", true) : schema;
    }

    static ObjectNode listOf(JsonNode item) {
        ObjectNode schema = Json.object().put("type", "object");
        ObjectNode properties = schema.putObject("properties");
        properties.putObject("value").put("type", "array").set("items", item);
        properties.putObject("nextLink").put("type", "string");
        properties.putObject("@odata.count").put("type", "integer");
        return schema;
    }

    static ObjectNode error() {
        ObjectNode schema = Json.object().put("type", "object");
        ObjectNode properties = schema.putObject("properties")
                .putObject("error")
                .put("type", "object")
                .putObject("properties");
        properties.putObject("code").put("type", "string");
        properties.putObject("message").put("type", "string");
        properties.putObject("status").put("type", "integer");
        return schema;
    }
}
