package dev.rowgate.core.access;

import dev.rowgate.core.identity.Permission;
import java.util.Locale;

/** What a grant is on. The default database is the data source whose name is empty. */
public record Securable(Kind kind, String dsn, String name) {
    public enum Kind {
        DSN,
        TABLE,
        SERVICE
    }

    public static Securable dsn(String dsn) {
        return new Securable(Kind.DSN, dsn, "");
    }

    public static Securable table(String dsn, String table) {
        return new Securable(Kind.TABLE, dsn, table);
    }

    public static Securable service(String name) {
        return new Securable(Kind.SERVICE, "", name);
    }

    /** Ego's name for an action on this, such as {@code ego.table.read}. */
    public String permission(Action action) {
        return Permission.PREFIX + kind.name().toLowerCase(Locale.ROOT) + "." + action.label();
    }
}
