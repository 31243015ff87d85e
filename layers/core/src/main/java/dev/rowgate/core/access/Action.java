package dev.rowgate.core.access;

import java.util.List;
import java.util.Locale;

/** What a grant allows. */
public enum Action {
    READ,
    /** On a table, inserting. On a data source, any change to rows. */
    WRITE,
    UPDATE,
    DELETE,
    /** On a table, all of the above and managing its grants. On a data source, managing it and its tables. */
    ADMIN,
    EXECUTE;

    public static final List<Action> ON_TABLE = List.of(READ, WRITE, UPDATE, DELETE, ADMIN);
    public static final List<Action> ON_DSN = List.of(READ, WRITE, ADMIN);

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
