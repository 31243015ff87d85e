package dev.rowgate.cluster.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.diagnose.ClusterState;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.metadata.Topology.Instance;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.MemberState;
import dev.rowgate.cluster.observe.Observation;
import dev.rowgate.cluster.observe.Peer;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The reply of {@code cluster.status()}. */
public final class StatusReport {
    private final Observation seen;
    private final Topology cluster;
    private final Optional<Answer> source;
    private final int extended;

    private StatusReport(Observation seen, int extended) {
        this.seen = seen;
        this.cluster = seen.requireCluster();
        this.source = Health.source(seen, cluster);
        this.extended = extended;
    }

    public static ObjectNode of(Observation seen, ClusterState state, int extended) {
        return new StatusReport(seen, extended).render(Health.of(seen, state));
    }

    private ObjectNode render(Health health) {
        ObjectNode report = Json.object().put("clusterName", cluster.name());
        ObjectNode set = report.putObject("defaultReplicaSet").put("name", "default");
        boolean multiPrimary = source.map(it -> !it.variables().isOn("group_replication_single_primary_mode"))
                .orElse(cluster.multiPrimary());
        source.ifPresent(member -> {
            member.view().stream()
                    .filter(peer -> peer.primary() && !multiPrimary)
                    .forEach(peer -> set.put("primary", peer.address().toString()));
            set.put("ssl", member.variables().text("group_replication_ssl_mode"));
            if (extended >= 1) {
                set.put("communicationStack", member.variables().text("group_replication_communication_stack"));
                member.statistics().members().stream()
                        .findFirst()
                        .ifPresent(row -> set.put("groupViewId", row.text("view_id")));
                if (!member.statistics().protocol().isEmpty()) {
                    set.put("GRProtocolVersion", member.statistics().protocol());
                }
            }
        });
        if (extended >= 1) {
            set.put("groupName", cluster.groupName());
        }
        set.put("status", health.status()).put("statusText", health.text());
        ObjectNode topology = set.putObject("topology");
        cluster.instances().forEach(member -> topology.set(member.label(), member(member.address())));
        source.stream()
                .flatMap(member -> member.view().stream())
                .filter(peer -> !cluster.includes(peer.address()))
                .forEach(peer -> topology.set(peer.address().toString(), member(peer.address())));
        set.put("topologyMode", multiPrimary ? "Multi-Primary" : "Single-Primary");
        source.ifPresent(member ->
                report.put("groupInformationSourceMember", member.address().toString()));
        return report;
    }

    private ObjectNode member(Address address) {
        Optional<Peer> peer = source.flatMap(member -> member.peer(address));
        Optional<Answer> answer = seen.answer(address);
        String status = peer.map(listed -> listed.state().name()).orElse("(MISSING)");
        ObjectNode json = Json.object()
                .put("address", address.toString())
                .put("memberRole", peer.filter(Peer::primary).isPresent() ? "PRIMARY" : "SECONDARY")
                .put("mode", answer.map(StatusReport::mode).orElse("n/a"));
        json.putObject("readReplicas");
        json.put("role", "HA").put("status", status);
        peer.map(Peer::version)
                .or(() -> answer.map(Answer::version))
                .ifPresent(version -> json.put("version", version));
        if (answer.isPresent()) {
            describe(json, answer.get(), status);
        } else {
            json.put("shellConnectError", seen.silence(address).detail());
        }
        if (extended >= 1) {
            peer.map(Peer::uuid)
                    .or(() -> cluster.instance(address).map(Instance::uuid))
                    .ifPresent(uuid -> json.put("memberId", uuid));
        }
        List<String> errors = InstanceErrors.of(seen, address, source);
        if (!errors.isEmpty()) {
            json.set("instanceErrors", Json.tree(errors));
        }
        return json;
    }

    private void describe(ObjectNode json, Answer server, String status) {
        ReplicationReport replication = new ReplicationReport(server);
        if (extended >= 1 || !server.state().name().equals(status)) {
            json.put("memberState", server.state().name());
        }
        if (server.state() == MemberState.ONLINE) {
            json.put(
                    "replicationLag",
                    replication.lag().map(ReplicationReport::clockTime).orElse("applier_queue_applied"));
        }
        if (server.lastClone().isRunning()) {
            json.put("recoveryStatusText", "Cloning in progress")
                    .set("recovery", server.lastClone().toJson());
        } else if (server.state() == MemberState.RECOVERING) {
            json.put("recoveryStatusText", "Distributed recovery in progress")
                    .set("recovery", replication.recovery(extended));
        }
        if (extended >= 1) {
            json.put("applierWorkerThreads", Integer.parseInt(server.variables().text("replica_parallel_workers")));
            json.set(
                    "fenceSysVars",
                    Json.tree(Stream.of("offline_mode", "read_only", "super_read_only")
                            .filter(server.variables()::isOn)
                            .toList()));
        }
        if (extended >= 2 && server.state() == MemberState.ONLINE) {
            json.set("transactions", replication.transactions(extended));
        }
    }

    /** A member without quorum commits nothing, whatever its variables say. */
    private static String mode(Answer server) {
        return server.variables().isOn("super_read_only") || !server.hasQuorum() ? "R/O" : "R/W";
    }
}
