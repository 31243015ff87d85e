package dev.rowgate.core.engine;

import dev.rowgate.core.catalog.Column;
import dev.rowgate.core.catalog.ColumnType;
import dev.rowgate.core.codec.Decoder;
import dev.rowgate.core.codec.Encoder;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.db.Session;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.error.Limits;
import dev.rowgate.core.filter.Predicate;
import dev.rowgate.core.policy.Moment;
import dev.rowgate.core.policy.RowSecurity;
import dev.rowgate.core.sql.Sql;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Enforces block predicates around the statements that write. MySQL cannot return the rows that it stored, so an AFTER
 * predicate is judged by counting: among the rows that the write can have touched, the number that pass must rise by
 * exactly the number written. A row that ends up where it was not looked for therefore fails.
 */
final class Blocks {
    /** The types whose stored value is the one that was sent, so that a row can be found again by it. */
    private static final Set<ColumnType.Kind> EXACT = EnumSet.of(
            ColumnType.Kind.INTEGER,
            ColumnType.Kind.DECIMAL,
            ColumnType.Kind.TEXT,
            ColumnType.Kind.BINARY,
            ColumnType.Kind.DATE);

    private final Session session;
    private final Target target;
    private final List<Column> key;

    Blocks(Session session, Target target) {
        this.session = session;
        this.target = target;
        List<Column> tableKey = target.table().key();
        this.key = tableKey.stream()
                        .allMatch(column -> EXACT.contains(column.type().kind()))
                ? tableKey
                : List.of();
    }

    boolean guardUpdates() {
        return target.security().at(Moment.BEFORE_UPDATE).isPresent()
                || target.security().at(Moment.AFTER_UPDATE).isPresent();
    }

    /** The counts read one snapshot, so they see this transaction's rows and nobody else's new ones. */
    Affected inserting(List<Row> rows, Supplier<Affected> insert) {
        Optional<RowSecurity.Condition> after = target.security().at(Moment.AFTER_INSERT);
        if (after.isEmpty() || rows.isEmpty()) {
            return insert.get();
        }
        Sql passing =
                count().add(whereInserted(rows)).add(" AND ").add(after.get().sql());
        long before = session.number(passing);
        Affected inserted = insert.get();
        judge(session.number(passing) - before == rows.size(), after.get(), Moment.AFTER_INSERT);
        return inserted;
    }

    /** An update acts on the latest rows, so these counts lock what they read. */
    long updating(TableWriter.Change change, LongSupplier update) {
        checkBefore(Moment.BEFORE_UPDATE, change.where());
        Optional<RowSecurity.Condition> after = target.security().at(Moment.AFTER_UPDATE);
        if (after.isEmpty()) {
            return update.getAsLong();
        }
        Optional<Sql> keys = whereUpdated(change);
        Supplier<Sql> passing = () -> count().add(keys.orElse(Sql.of("TRUE")))
                .add(" AND ")
                .add(after.get().sql());
        long bystanders = keys.isPresent()
                ? 0
                : session.number(passing.get()
                        .add(" AND ")
                        .add(target.visibleAnd(change.where()))
                        .add(" IS NOT TRUE FOR UPDATE"));
        long matched = update.getAsLong();
        judge(
                matched == 0 || session.number(passing.get().add(" FOR UPDATE")) - bystanders == matched,
                after.get(),
                Moment.AFTER_UPDATE);
        return matched;
    }

    void checkBefore(Moment moment, Predicate where) {
        target.security().at(moment).ifPresent(before -> {
            // Counted outside the WHERE clause, so that every matching row is locked and no hidden one is judged.
            Sql failing = Sql.of("SELECT SUM(")
                    .add(before.sql())
                    .add(" IS NOT TRUE) FROM ")
                    .add(target.name())
                    .add(target.where(where));
            judge(session.number(failing.add(" FOR UPDATE")) == 0, before, moment);
        });
    }

    /** Above the highest generated number, or at the keys that were given, or failing both, anywhere. */
    private Sql whereInserted(List<Row> rows) {
        Optional<Column> serial = target.table().columns().stream()
                .filter(column -> column.is(Column.Trait.AUTO_INCREMENT))
                .findFirst();
        List<Row> keyed = rows.stream()
                .filter(row -> serial.filter(column -> isGenerated(row, column)).isEmpty())
                .toList();
        if (keyed.stream().anyMatch(row -> row.matching(key).isEmpty())) {
            return Sql.of("TRUE");
        }
        Sql where = Sql.of("(")
                .add(withKeys(keyed.stream()
                        .map(row -> key.stream().map(row::stored).toList())
                        .toList()));
        if (keyed.size() < rows.size()) {
            Sql highest = Sql.of("SELECT COALESCE(MAX(")
                    .add(serial.orElseThrow().toSql())
                    .add("), 0) FROM ")
                    .add(target.name());
            where.add(" OR ")
                    .add(serial.orElseThrow().toSql())
                    .add(" > ")
                    .bind(session.first(highest, row -> row.getBigDecimal(1)).orElseThrow());
        }
        return where.add(")");
    }

    /** The keys of the matching rows, unless the update changes keys or there are too many to list. */
    private Optional<Sql> whereUpdated(TableWriter.Change change) {
        if (key.isEmpty()
                || key.stream()
                        .anyMatch(column ->
                                change.row().values().containsKey(column) || column.is(Column.Trait.GENERATED))) {
            return Optional.empty();
        }
        Sql select = Sql.of("SELECT ")
                .join(", ", key, Column::toSql)
                .add(" FROM ")
                .add(target.name())
                .add(target.where(change.where()));
        List<List<Sql>> keys =
                session.query(select.add(Sql.of(" LIMIT ? FOR UPDATE", Limits.ROWS_PER_WRITE + 1)), row -> {
                    List<Sql> values = new ArrayList<>();
                    for (Column column : key) {
                        values.add(Encoder.forComparison(
                                column, Decoder.toValue(column.type(), row.getBytes(values.size() + 1))));
                    }
                    return values;
                });
        return keys.size() > Limits.ROWS_PER_WRITE ? Optional.empty() : Optional.of(withKeys(keys));
    }

    private Sql withKeys(List<List<Sql>> keys) {
        return keys.isEmpty()
                ? Sql.of("FALSE")
                : Sql.of("(")
                        .join(", ", key, Column::toSql)
                        .add(") IN (")
                        .join(
                                ", ",
                                keys,
                                values -> Sql.of("(")
                                        .join(", ", values, value -> value)
                                        .add(")"))
                        .add(")");
    }

    private Sql count() {
        return Sql.of("SELECT COUNT(*) FROM ").add(target.name()).add(" WHERE ");
    }

    private static boolean isGenerated(Row row, Column serial) {
        Value value = row.values().getOrDefault(serial, Value.NULL);
        return value.isNull() || value.text().equals("0");
    }

    private void judge(boolean passes, RowSecurity.Condition condition, Moment moment) {
        if (!passes) {
            throw new Failure(
                    Failure.Kind.BLOCKED,
                    "security policy " + condition.policy() + " blocks this change to "
                            + target.table().name().name() + " (" + moment.label() + ")");
        }
    }
}
