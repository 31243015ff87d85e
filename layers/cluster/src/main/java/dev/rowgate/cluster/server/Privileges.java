package dev.rowgate.cluster.server;

import java.util.List;
import java.util.stream.Stream;

/** What each kind of account may do, and no more. */
public enum Privileges {
    /** Runs every operation of this layer. It can read application data but not write it. */
    ADMIN,
    /** Follows the metadata and the group, and records its own Router. */
    ROUTER,
    /** One member's connections to the others: group messages, binary logs and clones. */
    RECOVERY;

    private static final String METADATA = "mysql_innodb_cluster_metadata";

    /** Statements in which the account's user and host are to be bound. */
    public List<String> grants() {
        return switch (this) {
            case ADMIN ->
                Stream.of(
                                "SELECT, RELOAD, SHUTDOWN, PROCESS, EXECUTE, CREATE USER, REPLICATION SLAVE,"
                                        + " REPLICATION CLIENT, BACKUP_ADMIN, CLONE_ADMIN, CONNECTION_ADMIN,"
                                        + " GROUP_REPLICATION_ADMIN, GROUP_REPLICATION_STREAM, REPLICATION_SLAVE_ADMIN,"
                                        + " REPLICATION_APPLIER, SYSTEM_VARIABLES_ADMIN, PERSIST_RO_VARIABLES_ADMIN ON *.*",
                                "INSERT, UPDATE, DELETE ON mysql.*",
                                "ALL ON " + METADATA + ".*",
                                // MySQL Shell works in these two when it upgrades the metadata.
                                "ALL ON " + METADATA + "_bkp.*",
                                "ALL ON " + METADATA + "_previous.*")
                        .map(what -> grant(what) + " WITH GRANT OPTION")
                        .toList();
            case ROUTER ->
                Stream.of(
                                "SELECT, EXECUTE ON " + METADATA + ".*",
                                "INSERT, UPDATE, DELETE ON " + METADATA + ".routers",
                                "INSERT, UPDATE, DELETE ON " + METADATA + ".v2_routers",
                                "SELECT ON performance_schema.global_variables",
                                "SELECT ON performance_schema.replication_group_members",
                                "SELECT ON performance_schema.replication_group_member_stats")
                        .map(Privileges::grant)
                        .toList();
            case RECOVERY ->
                List.of(grant("REPLICATION SLAVE, BACKUP_ADMIN, CONNECTION_ADMIN, GROUP_REPLICATION_STREAM ON *.*"));
        };
    }

    private static String grant(String what) {
        return "GRANT " + what + " TO ?@?";
    }
}
