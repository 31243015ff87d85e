package dev.rowgate.cluster.server;

import java.util.Map;

/** One row, as text, by lower-case column name. NULL, and a column that this server version lacks, are empty. */
public record Row(Map<String, String> values) {
    public String text(String column) {
        return values.getOrDefault(column, "");
    }

    public long number(String column) {
        return text(column).isEmpty() ? 0 : Long.parseLong(text(column));
    }

    public boolean has(String column, String value) {
        return text(column).equals(value);
    }
}
