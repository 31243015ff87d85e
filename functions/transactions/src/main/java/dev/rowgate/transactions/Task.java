package dev.rowgate.transactions;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.core.engine.CallerSql;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.json.Members;
import dev.rowgate.core.sql.SqlScript;
import dev.rowgate.core.sql.SqlStatement;
import dev.rowgate.ego.EgoFilter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** One step of a transaction, checked as far as it can be without a database or the values of symbols. */
record Task(
        Kind kind,
        String table,
        List<String> filters,
        List<String> columns,
        JsonNode data,
        Optional<SqlStatement> sql,
        boolean emptyError,
        List<Check> errors) {
    enum Kind {
        INSERT,
        UPDATE,
        DELETE,
        SELECT,
        READROWS,
        SYMBOLS,
        SQL,
        DROP
    }

    /** Ends the transaction with this status and message if the condition holds after the task. */
    record Check(String condition, int status, String message) {}

    static Task parse(JsonNode json) {
        Members task = new Members(
                json, "a task", "operation", "table", "filters", "columns", "data", "sql", "emptyError", "errors");
        Optional<String> sql = task.text("sql").filter(text -> !text.isBlank());
        Task parsed = new Task(
                kind(task.text("operation")
                        .filter(name -> !name.isEmpty())
                        .or(() -> sql.map(text -> "sql"))
                        .orElse("")),
                task.text("table").orElse(""),
                task.texts("filters"),
                task.texts("columns"),
                task.object("data").orElseGet(Json::object),
                sql.map(Task::statement),
                task.flag("emptyError").orElse(false),
                task.array("errors").stream().map(Task::check).toList());
        parsed.checkFields();
        parsed.filters().forEach(EgoFilter::checkSyntax);
        return parsed;
    }

    boolean mayWrite() {
        return sql.map(statement -> statement.effect() != SqlStatement.Effect.QUERY)
                .orElse(kind != Kind.SELECT && kind != Kind.READROWS && kind != Kind.SYMBOLS);
    }

    /** A field that the operation would ignore is a mistake: a delete with data and no filter would empty the table. */
    private void checkFields() {
        List<String> allowed = switch (kind) {
            case INSERT -> List.of("table", "data", "columns");
            case UPDATE -> List.of("table", "data", "filters", "columns");
            case DELETE -> List.of("table", "filters");
            case SELECT -> List.of("table", "filters", "columns");
            case READROWS -> sql.isPresent() ? List.of("sql") : List.of("table", "filters", "columns");
            case SYMBOLS -> List.of("data");
            case SQL -> List.of("sql");
            case DROP -> List.of("table");
        };
        Map<String, Boolean> given = new TreeMap<>(Map.of(
                "table",
                !table.isEmpty(),
                "filters",
                !filters.isEmpty(),
                "columns",
                !columns.isEmpty(),
                "data",
                !data.isEmpty(),
                "sql",
                sql.isPresent()));
        String name = kind.name().toLowerCase(Locale.ROOT);
        given.forEach((field, present) -> {
            if (present && !allowed.contains(field)) {
                throw Failure.invalid("this " + name + " task cannot have " + field);
            } else if (!present && allowed.contains(field) && (field.equals("table") || field.equals("sql"))) {
                throw Failure.invalid("this " + name + " task needs the field " + field);
            }
        });
        if (kind == Kind.READROWS && mayWrite()) {
            throw Failure.invalid("the SQL of a readrows task must be a query");
        }
    }

    private static Kind kind(String name) {
        return Stream.of(Kind.values())
                .filter(kind ->
                        kind.name().equalsIgnoreCase(name) || (kind == Kind.SYMBOLS && name.equalsIgnoreCase("symbol")))
                .findFirst()
                .orElseThrow(() -> Failure.invalid("invalid opcode: " + Failure.excerpt(name)
                        + " (expected insert, update, delete, select, readrows, symbols, sql or drop)"));
    }

    private static SqlStatement statement(String text) {
        List<SqlStatement> statements = SqlScript.split(text);
        if (statements.size() != 1) {
            throw Failure.invalid("a task's SQL must be exactly one statement");
        }
        CallerSql.check(statements.get(0));
        return statements.get(0);
    }

    private static Check check(JsonNode json) {
        Members error = new Members(json, "an entry of errors", "condition", "status", "msg");
        String condition = error.requiredText("condition");
        EgoFilter.checkSyntax(condition);
        // Go sends 0 for a status that was not set.
        boolean unset = error.get("status")
                .filter(status -> status.isInt() && status.intValue() == 0)
                .isPresent();
        return new Check(
                condition,
                unset ? 500 : error.integer("status", 400, 599).orElse(500),
                error.text("msg").orElse("transaction rollback; the error condition " + condition + " holds"));
    }
}
