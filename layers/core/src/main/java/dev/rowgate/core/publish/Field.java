package dev.rowgate.core.publish;

import dev.rowgate.core.catalog.Column;

/** A column, under the name by which it is published. */
public record Field(String name, Column column) {
    /** Whether MySQL gives it its value. */
    public boolean isReadOnly() {
        return column.is(Column.Trait.GENERATED) || column.is(Column.Trait.AUTO_INCREMENT);
    }

    /** Whether a new row must have a value for it. */
    public boolean isRequired() {
        return !isReadOnly() && !column.is(Column.Trait.NULLABLE) && !column.is(Column.Trait.HAS_DEFAULT);
    }

    public Column renamed() {
        return new Column(name, column.type(), column.traits());
    }
}
