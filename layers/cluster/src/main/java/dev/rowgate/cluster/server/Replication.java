package dev.rowgate.cluster.server;

import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.GtidSet;
import java.time.Duration;
import java.util.List;

/** Starting and stopping Group Replication on one server. */
public final class Replication {
    public static final String APPLIER = "group_replication_applier";
    public static final String RECOVERY = "group_replication_recovery";

    /** The server itself gives up on a join, or on forcing a membership, after about a minute. */
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private Replication() {}

    public static void join(Session server) {
        start(server, "OFF");
    }

    /** Starts a new group with this server as its only member. */
    public static void bootstrap(Session server) {
        try {
            start(server, "ON");
        } finally {
            endBootstrap(server);
        }
    }

    /** While the flag is on, any start on this server makes another group. */
    public static void endBootstrap(Session server) {
        server.execute("SET GLOBAL group_replication_bootstrap_group = OFF");
    }

    /** Also ends a member's own attempts to rejoin. Harmless if nothing runs. */
    public static void stop(Session server) {
        server.withPatience(PATIENCE).execute("STOP GROUP_REPLICATION");
    }

    /** Makes these group addresses the whole membership. None clears the setting, which would block a later start. */
    public static void forceMembers(Session server, List<String> localAddresses) {
        server.withPatience(PATIENCE)
                .execute("SET GLOBAL group_replication_force_members = ?", String.join(",", localAddresses));
    }

    /** Deletes a channel with its relay log and credentials. */
    public static void dropChannel(Session server, String channel) {
        String known = "SELECT 1 FROM performance_schema.replication_connection_configuration WHERE channel_name = ?";
        if (!server.query(known, channel).isEmpty()) {
            server.execute("RESET REPLICA ALL FOR CHANNEL ?", channel);
        }
    }

    private static void start(Session server, String bootstrap) {
        server.execute("SET GLOBAL group_replication_bootstrap_group = ?", bootstrap);
        forceMembers(server, List.of());
        try {
            server.withPatience(PATIENCE).execute("START GROUP_REPLICATION");
        } catch (ServerException e) {
            if (e.isWorthRetrying()) {
                throw e;
            }
            throw ClusterException.refused(e.getMessage() + " " + lastErrors(server));
        }
    }

    /** Group Replication's own errors only say to look in the log. */
    public static String lastErrors(Session server) {
        List<String> logged = server.column("""
                SELECT data FROM performance_schema.error_log
                WHERE prio = 'Error' AND subsystem = 'Repl' AND logged > NOW() - INTERVAL 2 MINUTE
                GROUP BY data ORDER BY MAX(logged) DESC LIMIT 5""");
        return logged.isEmpty() ? "Its log has no error." : "Its log says, latest first: " + String.join(" ", logged);
    }

    /** What the group has certified and this server has in its relay log. */
    public static GtidSet received(Session server) {
        return GtidSet.parse(server.value(
                "SELECT received_transaction_set FROM performance_schema.replication_connection_status"
                        + " WHERE channel_name = ?",
                APPLIER));
    }
}
