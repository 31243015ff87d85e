package dev.rowgate.cluster.observe;

import dev.rowgate.cluster.model.GtidSet;

/**
 * What one server has of the transaction history.
 *
 * @param received certified by the group and in the relay log, where they survive a crash though not yet applied
 * @param purged executed, but no longer in the binary log
 */
public record Transactions(GtidSet executed, GtidSet received, GtidSet purged) {
    /** All that the server will have executed once it has worked off its relay log. */
    public GtidSet held() {
        return executed.union(received);
    }
}
