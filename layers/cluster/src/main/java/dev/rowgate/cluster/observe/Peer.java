package dev.rowgate.cluster.observe;

import dev.rowgate.cluster.model.Address;

/** A line in one member's view of its group. */
public record Peer(Address address, String uuid, MemberState state, boolean primary, String version) {
    public boolean isReachable() {
        return state == MemberState.ONLINE || state == MemberState.RECOVERING;
    }
}
