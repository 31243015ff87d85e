package dev.rowgate.cluster.plan;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.metadata.Topology.Instance;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;
import dev.rowgate.cluster.observe.MemberState;
import dev.rowgate.cluster.server.Account;
import dev.rowgate.cluster.step.AccountStep;
import dev.rowgate.cluster.step.GroupStep;
import dev.rowgate.cluster.step.MemberStep;
import dev.rowgate.cluster.step.MetadataStep;
import dev.rowgate.cluster.step.ServerStep;
import dev.rowgate.cluster.step.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Plans for adding, rejoining and removing a member. */
final class Membership {
    private static final int MOST_MEMBERS = 9;

    private Membership() {}

    static Plan add(Situation situation) {
        Topology cluster = situation.cluster();
        Group group = situation.group();
        Answer server = situation.answer(situation.instance());
        Address address = server.address();
        if (cluster.includes(address)) {
            if (group.members().contains(server)) {
                return Plan.nothing(address + " is already a member.");
            }
            throw ClusterException.refused(address + " is already a member, and out of the group. Use rejoinInstance.");
        }
        if (group.members().contains(server)) {
            throw ClusterException.refused(
                    address + " is in the group but not in the metadata. Use rescan with addInstances.");
        }
        if (cluster.instances().size() >= MOST_MEMBERS) {
            throw ClusterException.refused("A group has at most " + MOST_MEMBERS + " members.");
        }
        String label = Enrolment.label(
                cluster.instances(), address, situation.options().text("label").orElse(address.toString()));
        return join(situation, label, situation.options().text("localAddress"));
    }

    static Plan rejoin(Situation situation) {
        Instance member = situation.member(situation.instance());
        if (situation.group().members().contains(situation.answer(member.address()))) {
            return Plan.nothing(member.address() + " is already in the group.");
        }
        return join(
                situation,
                member.label(),
                situation.options().text("localAddress").or(() -> Optional.of(member.localAddress())));
    }

    static Plan remove(Situation situation) {
        Topology cluster = situation.cluster();
        Address address = situation.instance();
        Group group = situation.group();
        Optional<Answer> server = situation.seen().answer(address);
        boolean inGroup = server.filter(group.members()::contains).isPresent();
        if (!cluster.includes(address) && server.isPresent() && !inGroup) {
            return Plan.nothing(address + " is not a member.");
        }
        Optional<Account> account = inGroup && !cluster.includes(address)
                ? Optional.empty()
                : situation.member(address).recoveryAccount();
        if (group.primary().reaches().equals(Set.of(address))) {
            throw ClusterException.refused(
                    address + " is the last member in the group. To end the cluster, use dissolve.");
        }
        if (server.isEmpty() && group.primary().reaches().contains(address)) {
            throw ClusterException.refused(
                    address + " is unreachable from here, but the group still reaches it. Stop it first.");
        }
        boolean online = inGroup && server.orElseThrow().state() == MemberState.ONLINE;
        // One that has joined another group is no longer this cluster's to stop.
        boolean stoppable = server.filter(it -> !ServerStep.InstallPlugins.isNeeded(it))
                .filter(it -> !it.isActive() || it.isActiveIn(cluster.groupName()))
                .isPresent();
        List<Step> steps = new ArrayList<>();
        if (online && !situation.options().flag("force")) {
            steps.add(new MemberStep.CatchUp(address));
        }
        steps.add(new MetadataStep.Unregister(address));
        if (stoppable) {
            steps.add(new MemberStep.Leave(address));
        }
        account.ifPresent(own -> steps.add(new AccountStep.Drop(own)));
        steps.add(new GroupStep.AlignMembers());
        String state = server.map(it -> "is " + it.state())
                .orElse("is unreachable: it " + situation.seen().silence(address));
        return Plan.of(steps, address + " is removed. It keeps its data, and is read-only.")
                .onlyByForce(
                        online
                                ? List.of()
                                : List.of(address + " " + state
                                        + ". It would leave with stale data, and whatever it alone holds."));
    }

    private static Plan join(Situation situation, String label, Optional<String> askedLocalAddress) {
        Topology cluster = situation.cluster();
        Group group = situation.group();
        Answer server = situation.answer(situation.instance());
        Address address = server.address();
        String method = situation.options().choice("recoveryMethod", "auto", "clone", "incremental");
        Map<String, String> shared = Enrolment.sharedSettings(group.primary());
        String stack = shared.getOrDefault(Enrolment.STACK, "XCOM");
        Map<String, String> own = Settings.given(
                situation,
                group.primary().address(),
                "memberWeight",
                "exitStateAction",
                "autoRejoinTries",
                "ipAllowlist");
        Enrolment.requireAllowlistToApply(own, stack);
        if (stack.equals("XCOM") && !cluster.includes(address)) {
            own.putIfAbsent(Enrolment.ALLOWLIST, group.primary().variables().text(Enrolment.ALLOWLIST));
        }
        String localAddress = Enrolment.localAddress(server, stack, askedLocalAddress);
        if (server.isActive() && (server.hasQuorum() || !server.isActiveIn(cluster.groupName()))) {
            throw ClusterException.refused(address + " is in another group. Stop Group Replication on it first.");
        }
        if (server.lastClone().isRunning()) {
            throw ClusterException.refused(address + " is being cloned. Wait for that to end.");
        }
        requireCompatible(cluster, server, group);
        boolean clone = Joining.needsClone(cluster, server, group, method);
        // A member's tables are the cluster's own, so they must not keep it from coming back.
        Preparation.requireReady(situation, !clone && !cluster.includes(address));

        List<Step> steps = new ArrayList<>();
        if (server.isActive()) {
            steps.add(new MemberStep.Detach(address));
        }
        steps.addAll(
                new Joining(cluster, server, shared, group.isMultiPrimary(), label, localAddress, own).steps(clone));
        steps.add(new GroupStep.AlignMembers());
        ObjectNode result = Json.object()
                .put("message", address + " is ONLINE in the cluster.")
                .put("recoveryMethod", clone ? "clone" : "incremental");
        return Plan.of(steps, result).losing(clone ? Joining.lossesOfClone(server, group) : List.of());
    }

    private static void requireCompatible(Topology cluster, Answer server, Group group) {
        for (Instance other : cluster.instances()) {
            boolean sameId = other.attributes().path("server_id").asText().equals(server.serverId());
            if (!other.address().equals(server.address())
                    && (sameId || other.uuid().equals(server.uuid()))) {
                throw ClusterException.refused(server.address() + " has the same "
                        + (sameId ? "server_id" : "server_uuid") + " as " + other.address() + ".");
            }
        }
        for (String variable : List.of("lower_case_table_names", "default_table_encryption")) {
            String wanted = group.primary().variables().text(variable);
            if (!server.variables().is(variable, wanted)) {
                throw ClusterException.refused(
                        server.address() + " needs " + variable + "=" + wanted + ", as the members have.");
            }
        }
        if (group.members().stream().allMatch(member -> series(member) > series(server))) {
            throw ClusterException.refused(
                    server.address() + " runs MySQL " + server.version() + ", an older series than any member's.");
        }
    }

    private static int series(Answer server) {
        String[] version = server.version().split("\\.");
        return Integer.parseInt(version[0]) * 100 + Integer.parseInt(version[1]);
    }
}
