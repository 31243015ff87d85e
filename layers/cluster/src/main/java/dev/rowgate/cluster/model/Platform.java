package dev.rowgate.cluster.model;

import java.util.Map;

/** Whatever runs the servers, such as EC2 or the sandbox. Only it can tell a dead server from a silent one. */
public interface Platform {
    /** What the platform knows of a server's machine or process. */
    enum Power {
        /** Running, starting, stopping or in doubt. */
        MAYBE_RUNNING,
        /** Certain not to be running. Quorum is forced on the strength of this, so never guess it. */
        DOWN
    }

    /** Every server of this deployment, members or not. If this fails or is slow, no server counts as down. */
    Map<Address, Power> servers();

    /** Whether an operator may name this server, which is then shown the cluster administrator's password. */
    default boolean admits(Address address) {
        return servers().containsKey(address);
    }
}
