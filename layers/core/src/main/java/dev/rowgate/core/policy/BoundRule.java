package dev.rowgate.core.policy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.catalog.Column;
import dev.rowgate.core.catalog.InformationSchema;
import dev.rowgate.core.catalog.Routine;
import dev.rowgate.core.catalog.SystemSchemas;
import dev.rowgate.core.catalog.Table;
import dev.rowgate.core.catalog.TableName;
import dev.rowgate.core.db.MySqlErrors;
import dev.rowgate.core.db.Session;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.identity.Caller;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.json.Members;
import dev.rowgate.core.sql.Sql;
import java.util.List;

/**
 * A rule that has been checked against the schema, with what it was found to depend on.
 *
 * @param shape all the table's columns, by which the table is known again if it is renamed behind Rowgate's back
 */
record BoundRule(
        Rule rule, Expression expression, List<String> columns, List<TableName> functions, List<String> shape) {
    static BoundRule bind(Session session, Rule written, Caller author) {
        SystemSchemas.checkServable(written.table().schema());
        Table table =
                InformationSchema.table(session, written.table()).orElseThrow(() -> Failure.invalid("no such table"));
        if (table.storage() == Table.Storage.NON_TRANSACTIONAL
                && !written.moments().contains(Moment.FILTER)) {
            throw Failure.invalid("a block predicate needs a table that can roll back, such as an InnoDB one");
        }
        Expression expression = new Expression(written.expression());
        BoundRule bound = new BoundRule(
                new Rule(table.name(), written.expression(), written.moments()),
                expression,
                expression.columns(table),
                expression.calls(table.name().schema()).stream()
                        .filter(name -> Routine.find(session, name, true).isPresent())
                        .toList(),
                table.columns().stream().map(Column::name).toList());
        try {
            session.run(Sql.of("SELECT 1 FROM ")
                    .add(table.name().toSql())
                    .add(" WHERE ")
                    .add(bound.toSql(table, author))
                    .add(" LIMIT 0"));
        } catch (Failure failure) {
            if (failure.kind().status() >= 500) {
                throw failure;
            }
            throw Failure.invalid(
                    MySqlErrors.isUnqualifiedName(failure)
                            ? "it calls a function that does not exist: " + Failure.excerpt(written.expression())
                            : failure.getMessage());
        }
        return bound;
    }

    Sql toSql(Table table, Caller caller) {
        return expression.toSql(table, caller, functions);
    }

    JsonNode dependencies() {
        ObjectNode json = Json.object();
        json.set("columns", Json.array(columns));
        json.set(
                "functions",
                Json.array(functions.stream().map(TableName::toParsable).toList()));
        return json.set("shape", Json.array(shape));
    }

    static BoundRule restore(Rule rule, JsonNode dependencies) {
        return new BoundRule(
                rule,
                new Expression(rule.expression()),
                Members.texts(dependencies.path("columns"), "columns"),
                Members.texts(dependencies.path("functions"), "functions").stream()
                        .map(name -> TableName.parse(name, ""))
                        .toList(),
                Members.texts(dependencies.path("shape"), "shape"));
    }
}
