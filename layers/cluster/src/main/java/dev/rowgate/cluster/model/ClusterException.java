package dev.rowgate.cluster.model;

import java.util.Objects;

/** Why a request was turned down, or why an operation stopped. The message is for the operator. */
public final class ClusterException extends RuntimeException {
    /** What the caller can do about it. */
    public enum Kind {
        /** The request is wrong in itself. */
        INVALID,
        /** There is no such cluster or operation. */
        NOT_FOUND,
        /** The request is well formed, but the servers are in no state for it. */
        REFUSED,
        /** Another operation holds the lock. */
        BUSY,
        /** Worth trying again: a server or the group does not answer just now. */
        UNAVAILABLE
    }

    private final Kind kind;

    public ClusterException(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    public static ClusterException invalid(String message) {
        return new ClusterException(Kind.INVALID, message);
    }

    public static ClusterException notFound(String message) {
        return new ClusterException(Kind.NOT_FOUND, message);
    }

    public static ClusterException refused(String message) {
        return new ClusterException(Kind.REFUSED, message);
    }

    public static ClusterException unavailable(String message) {
        return new ClusterException(Kind.UNAVAILABLE, message);
    }

    public Kind kind() {
        return kind;
    }

    @Override
    public String getMessage() {
        return Objects.requireNonNull(super.getMessage());
    }
}
