package dev.rowgate.cluster.observe;

import dev.rowgate.cluster.metadata.Metadata;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.server.CloneStatus;
import dev.rowgate.cluster.server.Replication;
import dev.rowgate.cluster.server.Row;
import dev.rowgate.cluster.server.Session;
import dev.rowgate.cluster.server.Variables;
import java.util.List;

/** Asks one server about itself, and changes nothing. */
final class Probe {
    private Probe() {}

    static Answer ask(Session server, Statistics.Depth depth) {
        List<Row> members = server.query("SELECT * FROM performance_schema.replication_group_members");
        // Read after the state, so that a server which says it is offline has said its last word on transactions.
        GtidSet received = Replication.received(server);
        Variables variables = Variables.read(server);
        // Not from the variables above, which SHOW cuts off at 1,024 characters.
        Row gtids = server.query("SELECT @@global.gtid_executed AS executed, @@global.gtid_purged AS purged")
                .get(0);
        MemberState state = members.stream()
                .filter(row -> row.has("member_id", variables.text("server_uuid")))
                .map(row -> MemberState.valueOf(row.text("member_state")))
                .findFirst()
                .orElse(MemberState.OFFLINE);
        boolean active = state == MemberState.ONLINE || state == MemberState.RECOVERING;
        List<Peer> view = active ? members.stream().map(Probe::peer).toList() : List.of();
        return new Answer(
                server.address(),
                state,
                view,
                new Transactions(GtidSet.parse(gtids.text("executed")), received, GtidSet.parse(gtids.text("purged"))),
                server.column(
                        "SELECT schema_name FROM information_schema.schemata WHERE schema_name NOT IN"
                                + " ('mysql', 'sys', 'performance_schema', 'information_schema', ?) ORDER BY 1",
                        Metadata.SCHEMA),
                variables,
                variables.has("clone_valid_donor_list") ? CloneStatus.read(server) : CloneStatus.NONE,
                new Metadata(server).read(),
                Statistics.read(server, depth, view));
    }

    private static Peer peer(Row row) {
        return new Peer(
                new Address(row.text("member_host"), (int) row.number("member_port")),
                row.text("member_id"),
                MemberState.valueOf(row.text("member_state")),
                row.has("member_role", "PRIMARY"),
                row.text("member_version"));
    }
}
