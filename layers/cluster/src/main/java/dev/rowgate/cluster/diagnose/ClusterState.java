package dev.rowgate.cluster.diagnose;

/** The cluster's condition in one word. UNCERTAIN means that a server is unaccounted for, or that members disagree. */
public enum ClusterState {
    NO_CLUSTER,
    /** Every member is in the one group, which has quorum. */
    ONLINE,
    /** The group has quorum, and some member is out of it. */
    ONLINE_PARTIAL,
    ONLINE_UNCERTAIN,
    /** Some members are in the group, but too few to commit. */
    NO_QUORUM,
    NO_QUORUM_UNCERTAIN,
    /** No member is in a group. */
    OFFLINE,
    OFFLINE_UNCERTAIN,
    /** Two groups have quorum. */
    SPLIT_BRAIN,
    SPLIT_BRAIN_UNCERTAIN,
    /** Nothing is known of any member. */
    UNKNOWN
}
