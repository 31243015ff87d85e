package dev.rowgate.core.engine;

import dev.rowgate.core.codec.Value;
import dev.rowgate.core.filter.Predicate;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** What a dialect asks of a table. Names are as the caller wrote them; nothing has been checked yet. */
public sealed interface Operation {
    String table();

    record Order(String column, boolean descending) {}

    /** The rows from {@code offset}, counted from 0. */
    record Page(long offset, OptionalLong limit) {
        public static final Page ALL = new Page(0, OptionalLong.empty());
        public static final Page FIRST = new Page(0, OptionalLong.of(1));
    }

    /**
     * Reads the named columns and the row id, or every visible column when none is named.
     *
     * @param lock whether to hold the rows against other writers until the transaction ends
     */
    record Read(String table, List<String> columns, Predicate where, List<Order> order, Page page, boolean lock)
            implements Operation {}

    sealed interface Write extends Operation {}

    /** {@code only}, here and below, picks the columns of each row that apply. Empty means all. */
    record Insert(String table, List<Map<String, Value>> rows, List<String> only) implements Write {}

    /** Updates the rows that match a row's {@code key} columns, or inserts it. No key means the table's identity. */
    record Upsert(String table, List<Map<String, Value>> rows, List<String> key) implements Write {}

    /** Gives the values to every matching row. A row id among them narrows the match, as does a key with no filter. */
    record Update(String table, Map<String, Value> values, List<String> only, Predicate where) implements Write {}

    /** Writes rows back, each to the stored row with its identity. */
    record UpdateEach(String table, List<Map<String, Value>> rows, List<String> only, Predicate where)
            implements Write {}

    record Delete(String table, Predicate where) implements Write {}
}
