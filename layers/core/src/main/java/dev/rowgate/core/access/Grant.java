package dev.rowgate.core.access;

/** Someone may take an action on something. Nothing is allowed without one, but to root and on an unrestricted DSN. */
public record Grant(Grantee who, Securable on, Action action) {
    /** A grant to add, or to take away. */
    public record Edit(Grant grant, boolean add) {}
}
