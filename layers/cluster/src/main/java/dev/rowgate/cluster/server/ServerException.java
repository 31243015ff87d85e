package dev.rowgate.cluster.server;

import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.Secret;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Set;

/** A statement or connection that failed. It keeps no cause, since the driver's message may quote a password. */
public final class ServerException extends RuntimeException {
    private static final Set<Integer> PASSING = Set.of(
            1040, // too many connections
            1053, // shutting down
            1205, // lock wait timeout
            1213, // deadlock
            1290, // read-only, as during an election
            1317, // interrupted
            3100, // a replication hook refused the commit
            3101, // rolled back by the group
            3663, // Group Replication is starting or stopping
            3724); // a Group Replication variable is locked for the same reason

    private final int code;
    private final String sqlState;

    ServerException(Address address, SQLException cause, Object... values) {
        super(address + ": " + describe(cause, values));
        this.code = cause.getErrorCode();
        this.sqlState = Objects.requireNonNullElse(cause.getSQLState(), "");
    }

    public int code() {
        return code;
    }

    public boolean isAccessDenied() {
        return sqlState.equals("28000");
    }

    public boolean isConnectionLost() {
        return sqlState.startsWith("08");
    }

    public boolean isWorthRetrying() {
        return isConnectionLost() || PASSING.contains(code);
    }

    @Override
    public String getMessage() {
        return Objects.requireNonNull(super.getMessage());
    }

    private static String describe(SQLException failure, Object... values) {
        if (failure.getErrorCode() == 0 && failure.getCause() != null) {
            Throwable root = failure;
            while (root.getCause() != null) {
                root = root.getCause();
            }
            return "no answer (" + root.getMessage() + ")";
        }
        String message = String.valueOf(failure.getMessage());
        for (Object value : values) {
            if (value instanceof Secret secret && !secret.reveal().isEmpty()) {
                message = message.replace(secret.reveal(), secret.toString());
            }
        }
        return message + " (error " + failure.getErrorCode() + ")";
    }
}
