package dev.rowgate.cluster.diagnose;

import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;

/** How a server's transactions compare with a group's. */
public enum Fit {
    /** It has none. */
    NEW,
    IDENTICAL,
    /** It lacks some, and a member still has them in its binary log. */
    RECOVERABLE,
    /** It lacks some that every member has purged. */
    IRRECOVERABLE,
    /** It has some that the group lacks. */
    DIVERGED;

    public static Fit of(Answer server, Group group) {
        if (!errant(server, group).isEmpty()) {
            return DIVERGED;
        }
        if (!canReplay(server, group)) {
            return IRRECOVERABLE;
        }
        if (server.held().isEmpty()) {
            return NEW;
        }
        return server.held().equals(group.held()) ? IDENTICAL : RECOVERABLE;
    }

    public static GtidSet errant(Answer server, Group group) {
        return server.held().minus(group.held());
    }

    /** Whether catching up from binary logs is both possible and known to give the same data. */
    public boolean suitsIncrementalRecovery() {
        return this == IDENTICAL || this == RECOVERABLE;
    }

    private static boolean canReplay(Answer server, Group group) {
        return group.online().stream()
                .anyMatch(donor -> server.held().contains(donor.transactions().purged()));
    }
}
