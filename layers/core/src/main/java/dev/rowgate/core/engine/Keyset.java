package dev.rowgate.core.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.core.catalog.Column;
import dev.rowgate.core.catalog.ColumnType;
import dev.rowgate.core.catalog.Table;
import dev.rowgate.core.codec.Decoder;
import dev.rowgate.core.codec.Encoder;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.sql.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A total order of a table's rows, and the condition for those that come after a given one. NULL sorts lowest. */
record Keyset(List<Step> steps) {
    record Step(Column column, boolean descending) {
        /** MySQL sorts an ENUM or SET by its number, but would compare it with text as text. */
        Column position() {
            boolean numbered = column.type().kind() == ColumnType.Kind.ENUM
                    || column.type().kind() == ColumnType.Kind.SET;
            return numbered
                    ? new Column(column.name(), ColumnType.of("bigint unsigned", 0, 0, 0), column.traits())
                    : column;
        }

        Sql selecting() {
            return position().equals(column)
                    ? Decoder.selecting(column)
                    : Sql.of("CAST(").add(column.toSql()).add(" AS UNSIGNED)");
        }
    }

    /** The key breaks ties. It is left out after a unique column, which lets an index be read backwards. */
    static Keyset of(Table table, List<Step> asked, List<Column> key) {
        List<Step> steps = new ArrayList<>();
        for (Step step : Stream.concat(asked.stream(), key.stream().map(column -> new Step(column, false)))
                .toList()) {
            if (steps.stream().noneMatch(earlier -> earlier.column().equals(step.column()))) {
                steps.add(step);
            }
            if (table.isUnique(step.column()) && !step.column().is(Column.Trait.NULLABLE)) {
                break;
            }
        }
        return new Keyset(steps);
    }

    Sql orderBy() {
        return Sql.of(" ORDER BY ")
                .join(", ", steps, step -> step.column().toSql().add(step.descending() ? " DESC" : ""));
    }

    /** Spelled out as ranges that an index can serve, since a row comparison cannot mix directions or meet NULL. */
    Sql after(JsonNode position) {
        List<Sql> ranges = new ArrayList<>();
        Sql equalSoFar = new Sql();
        for (int i = 0; i < steps.size(); i++) {
            Step step = steps.get(i);
            Value value = Value.of(position.path(i));
            Sql bound = Encoder.forComparison(step.position(), value);
            Function<String, Sql> range = test ->
                    Sql.of("(").add(equalSoFar).add(step.column().toSql()).add(test);
            if (!value.isNull()) {
                ranges.add(range.apply(step.descending() ? " < " : " > ")
                        .add(bound)
                        .add(")"));
            }
            if (step.column().is(Column.Trait.NULLABLE) && value.isNull() != step.descending()) {
                ranges.add(range.apply(value.isNull() ? " IS NOT NULL)" : " IS NULL)"));
            }
            equalSoFar
                    .add(step.column().toSql())
                    .add(value.isNull() ? Sql.of(" IS NULL") : Sql.of(" = ").add(bound))
                    .add(" AND ");
        }
        return ranges.isEmpty()
                ? Sql.of("FALSE")
                : Sql.of("(").join(" OR ", ranges, each -> each).add(")");
    }

    /** What a cursor is valid for. */
    String signature() {
        return orderBy().text();
    }
}
