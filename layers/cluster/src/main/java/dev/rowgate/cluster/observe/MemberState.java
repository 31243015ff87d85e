package dev.rowgate.cluster.observe;

/** The states of Group Replication. Only another member is ever UNREACHABLE. */
public enum MemberState {
    ONLINE,
    RECOVERING,
    OFFLINE,
    ERROR,
    UNREACHABLE
}
