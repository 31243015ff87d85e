package dev.rowgate.core.identity;

import java.util.Locale;

/** The permission names that mean something to Rowgate. Any other name that a user holds is a role. */
public enum Permission {
    ROOT,
    LOGON,
    SERVER_ADMIN,
    SQL,
    CODE,
    DSN_READ,
    DSN_WRITE,
    DSN_ADMIN,
    TABLE_READ,
    TABLE_WRITE,
    TABLE_UPDATE,
    TABLE_DELETE,
    TABLE_ADMIN;

    public static final String PREFIX = "ego.";

    @Override
    public String toString() {
        return PREFIX + name().toLowerCase(Locale.ROOT).replace('_', '.');
    }
}
