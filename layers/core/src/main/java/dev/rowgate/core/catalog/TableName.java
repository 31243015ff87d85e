package dev.rowgate.core.catalog;

import dev.rowgate.core.sql.Sql;

/** A table or view, in its schema. */
public record TableName(String schema, String name) {
    public Sql toSql() {
        return new Sql().name(schema).add(".").name(name);
    }

    @Override
    public String toString() {
        return schema + "." + name;
    }
}
