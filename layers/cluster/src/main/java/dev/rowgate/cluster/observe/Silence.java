package dev.rowgate.cluster.observe;

/** A server that gave no answer. */
public record Silence(Cause cause, String detail) {
    /** Only DOWN says anything about what the server is doing. */
    public enum Cause {
        /** The platform says that it is not running. */
        DOWN,
        /** It runs, but turns the administrator away. */
        DENIED,
        UNKNOWN
    }

    public boolean isDown() {
        return cause == Cause.DOWN;
    }

    @Override
    public String toString() {
        return switch (cause) {
            case DOWN -> "is down";
            case DENIED -> "refuses the cluster administrator (" + detail + ")";
            case UNKNOWN -> "does not answer and is not known to be down (" + detail + ")";
        };
    }
}
