package dev.rowgate.core.identity;

import dev.rowgate.core.error.Failure;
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

    /** Whether the name is among those that Rowgate keeps for itself, known today or not. */
    public static boolean isReserved(String name) {
        return name.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
    }

    /** A name as it is stored. One that is almost a permission's is refused, since as a role it would do nothing. */
    public static String canonical(String name) {
        for (Permission permission : values()) {
            if (permission.toString().equalsIgnoreCase(name)) {
                return permission.toString();
            } else if (permission.toString().equalsIgnoreCase(PREFIX + name)) {
                throw Failure.invalid("permission " + name + " conflicts with reserved name; did you intend to use "
                        + permission + "?");
            }
        }
        if (isReserved(name) || !name.matches("[^\\p{Cntrl}\\s+-]([^\\p{Cntrl}]{0,98}\\S)?")) {
            throw Failure.invalid("invalid permission name: " + Failure.excerpt(name));
        }
        return name;
    }

    @Override
    public String toString() {
        return PREFIX + name().toLowerCase(Locale.ROOT).replace('_', '.');
    }
}
