package dev.rowgate.ego;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.catalog.Column;
import dev.rowgate.core.catalog.ColumnType;
import dev.rowgate.core.engine.TableDefinition;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.json.Json;
import java.util.Locale;
import java.util.stream.Stream;

/** Ego's names for column types. A type that Ego lacks goes by MySQL's name. */
public final class EgoTypes {
    private EgoTypes() {}

    public static TableDefinition.Type parse(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "int" -> TableDefinition.Type.INT64;
            case "float", "double" -> TableDefinition.Type.FLOAT64;
            default ->
                Stream.of(TableDefinition.Type.values())
                        .filter(type -> type.name().equalsIgnoreCase(name))
                        .findFirst()
                        .orElseThrow(() -> Failure.invalid("invalid column type: " + Failure.excerpt(name)
                                + " (expected string, bool, byte, int, int8, int16, int32, int64, float, double, float32,"
                                + " float64, timestamp, date or time; use @sql for any other)"));
        };
    }

    /** The column's name, type and size. */
    public static ObjectNode describe(Column column) {
        ColumnType type = column.type();
        boolean sized = type.name().matches("(var)?(char|binary)|decimal|bit");
        return Json.object().put("name", column.name()).put("type", name(type)).put("size", sized ? type.size() : 0);
    }

    private static String name(ColumnType type) {
        return switch (type.kind()) {
            case BOOLEAN -> "bool";
            case BIT -> type.isTruthValue() ? "bool" : "bit";
            case INTEGER -> integer(type);
            case FLOAT -> "float32";
            case DOUBLE -> "float64";
            case TEXT, ENUM, SET -> "string";
            case DATETIME -> "timestamp";
            case YEAR, DECIMAL, BINARY, DATE, TIME, JSON, GEOMETRY, VECTOR ->
                type.kind().name().toLowerCase(Locale.ROOT);
        };
    }

    /** The narrowest of Ego's integers that holds every value. */
    private static String integer(ColumnType type) {
        return switch (type.name()) {
            case "tinyint" -> type.isUnsigned() ? "byte" : "int8";
            case "smallint" -> type.isUnsigned() ? "int32" : "int16";
            case "mediumint" -> "int32";
            case "int" -> type.isUnsigned() ? "int" : "int32";
            default -> type.isUnsigned() ? "uint64" : "int";
        };
    }
}
