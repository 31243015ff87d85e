package dev.rowgate.core.catalog;

import dev.rowgate.core.db.Session;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.sql.Sql;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A stored function or procedure. Only a function has a result. */
public record Routine(TableName name, List<Parameter> parameters, Optional<Column> result) {
    public record Parameter(Column column, boolean in, boolean out) {}

    private record Heading(TableName name, String type) {}

    /** A function and a procedure may share a name. The procedure is then found, unless only functions are wanted. */
    public static Optional<Routine> find(Session session, TableName name, boolean functionsOnly) {
        if (!InformationSchema.isPossibleName(name.schema()) || !InformationSchema.isPossibleName(name.name())) {
            return Optional.empty();
        }
        Sql sql = Sql.of("""
                SELECT routine_schema, routine_name, routine_type FROM information_schema.routines
                WHERE routine_schema = ? AND routine_name = ? AND (routine_type = 'FUNCTION' OR NOT ?)
                ORDER BY routine_type = 'FUNCTION'""", name.schema(), name.name(), functionsOnly);
        return session.first(
                        sql, row -> new Heading(new TableName(row.getString(1), row.getString(2)), row.getString(3)))
                .map(heading -> load(session, heading));
    }

    public List<Column> inputs() {
        return parameters.stream().filter(Parameter::in).map(Parameter::column).toList();
    }

    public Parameter input(String wanted) {
        return parameters.stream()
                .filter(each -> each.in() && each.column().name().equalsIgnoreCase(wanted))
                .findFirst()
                .orElseThrow(() -> Failure.invalid("unknown parameter: " + Failure.excerpt(wanted)));
    }

    private static Routine load(Session session, Heading heading) {
        Sql sql = Sql.of("""
                SELECT COALESCE(parameter_name, 'result'), dtd_identifier,
                       COALESCE(character_maximum_length, numeric_precision, 0), numeric_scale, COALESCE(parameter_mode, '')
                FROM information_schema.parameters WHERE specific_schema = ? AND specific_name = ? AND routine_type = ?
                ORDER BY ordinal_position""", heading.name().schema(), heading.name().name(), heading.type());
        List<Parameter> all = session.query(
                sql,
                row -> new Parameter(
                        new Column(
                                row.getString(1),
                                ColumnType.of(row.getString(2), row.getLong(3), row.getInt(4), 0),
                                Set.of(Column.Trait.NULLABLE)),
                        row.getString(5).startsWith("IN"),
                        row.getString(5).endsWith("OUT")));
        // A function's result is listed first, as a parameter with no mode.
        return heading.type().equals("FUNCTION")
                ? new Routine(
                        heading.name(),
                        all.subList(1, all.size()),
                        Optional.of(all.get(0).column()))
                : new Routine(heading.name(), all, Optional.empty());
    }
}
