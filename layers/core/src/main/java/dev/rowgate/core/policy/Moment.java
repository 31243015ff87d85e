package dev.rowgate.core.policy;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/** When a predicate is applied to a row. */
public enum Moment {
    /** Whenever rows are looked for. One that fails is silently not there. */
    FILTER,
    AFTER_INSERT,
    AFTER_UPDATE,
    BEFORE_UPDATE,
    BEFORE_DELETE;

    public static final Set<Moment> EVERY_BLOCK = Collections.unmodifiableSet(EnumSet.complementOf(EnumSet.of(FILTER)));

    /** Such as {@code AFTER INSERT}. */
    public String label() {
        return name().replace('_', ' ');
    }
}
