package dev.rowgate.core.engine;

import dev.rowgate.core.catalog.InformationSchema;
import dev.rowgate.core.catalog.Table;
import dev.rowgate.core.catalog.TableName;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.sql.Sql;
import java.util.List;

/** A table to create. It always gets the row id as its primary key, because a cluster refuses tables without one. */
public record TableDefinition(String name, List<Field> fields) {
    /** {@code size} is the most characters of a string, or 0 for no particular limit. */
    public record Field(String name, Type type, int size, boolean nullable, boolean unique) {}

    public enum Type {
        STRING("LONGTEXT"),
        BOOL("TINYINT(1)"),
        BYTE("TINYINT UNSIGNED"),
        INT8("TINYINT"),
        INT16("SMALLINT"),
        INT32("INT"),
        INT64("BIGINT"),
        FLOAT32("FLOAT"),
        FLOAT64("DOUBLE"),
        TIMESTAMP("DATETIME(6)"),
        DATE("DATE"),
        TIME("TIME(6)");

        private final String declaration;

        Type(String declaration) {
            this.declaration = declaration;
        }
    }

    /** Strings compare exactly, as they do in the databases that Ego's clients know. */
    private static final String EXACT_TEXT = " CHARACTER SET utf8mb4 COLLATE utf8mb4_0900_bin";
    /** InnoDB indexes 3,072 bytes, and a character takes up to four. */
    private static final int LONGEST_UNIQUE_STRING = 768;

    Sql toSql(String schema) {
        if (!InformationSchema.isPossibleName(name) || name.startsWith("@")) {
            throw Failure.invalid("invalid table name: " + Failure.excerpt(name));
        }
        Sql sql =
                Sql.of("CREATE TABLE ").add(new TableName(schema, name).toSql()).add(" (");
        for (Field field : fields) {
            if (!field.name().equalsIgnoreCase(Table.ROW_ID)) {
                sql.add(column(field)).add(", ");
            } else if (field.type() != Type.STRING) {
                throw Failure.invalid("column " + Table.ROW_ID + " must be a string");
            }
        }
        return sql.name(Table.ROW_ID)
                .add(" VARCHAR(64)" + EXACT_TEXT + " NOT NULL DEFAULT (UUID()) PRIMARY KEY) ENGINE = InnoDB");
    }

    private static Sql column(Field field) {
        if (!InformationSchema.isPossibleName(field.name())) {
            throw Failure.invalid("invalid column name: " + Failure.excerpt(field.name()));
        }
        String type = field.type() == Type.STRING ? string(field) + EXACT_TEXT : field.type().declaration;
        return new Sql()
                .name(field.name())
                .add(" " + type + (field.nullable() ? "" : " NOT NULL") + (field.unique() ? " UNIQUE" : ""));
    }

    private static String string(Field field) {
        if (field.unique() && field.size() > LONGEST_UNIQUE_STRING) {
            throw Failure.invalid(
                    "unique column " + field.name() + " can have a size of at most " + LONGEST_UNIQUE_STRING);
        }
        int size = field.size() == 0 && field.unique() ? LONGEST_UNIQUE_STRING : field.size();
        return size == 0 ? Type.STRING.declaration : "VARCHAR(" + size + ")";
    }
}
