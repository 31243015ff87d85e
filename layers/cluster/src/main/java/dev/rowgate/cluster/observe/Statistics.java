package dev.rowgate.cluster.observe;

import dev.rowgate.cluster.server.Row;
import dev.rowgate.cluster.server.ServerException;
import dev.rowgate.cluster.server.Session;
import java.util.List;

/** Replication tables of the performance schema, as they are. They feed reports, never a decision. */
public record Statistics(
        List<Row> members,
        List<Row> connections,
        List<Row> coordinators,
        List<Row> workers,
        String protocol,
        String now) {
    public static final Statistics NONE = new Statistics(List.of(), List.of(), List.of(), List.of(), "", "");

    /** How much of this to read. */
    enum Depth {
        NOTHING,
        CHANNELS,
        /** Also what the group communication engine has to be asked, which makes the question wait while quorum is lost. */
        GROUP
    }

    static Statistics read(Session server, Depth depth, List<Peer> view) {
        if (depth == Depth.NOTHING) {
            return NONE;
        }
        boolean askGroup =
                depth == Depth.GROUP && !view.isEmpty() && view.stream().allMatch(Peer::isReachable);
        return new Statistics(
                askGroup ? server.query("SELECT * FROM performance_schema.replication_group_member_stats") : List.of(),
                server.query("SELECT * FROM performance_schema.replication_connection_status"),
                server.query("SELECT * FROM performance_schema.replication_applier_status_by_coordinator"),
                server.query("SELECT * FROM performance_schema.replication_applier_status_by_worker"),
                askGroup ? protocol(server) : "",
                server.value("SELECT NOW(6)"));
    }

    private static String protocol(Session server) {
        try {
            return server.value("SELECT group_replication_get_communication_protocol()");
        } catch (ServerException e) {
            // Only an ONLINE member tells.
            return "";
        }
    }
}
