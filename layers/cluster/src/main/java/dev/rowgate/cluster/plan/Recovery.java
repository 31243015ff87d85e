package dev.rowgate.cluster.plan;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.diagnose.Fit;
import dev.rowgate.cluster.diagnose.History;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;
import dev.rowgate.cluster.observe.MemberState;
import dev.rowgate.cluster.observe.Observation;
import dev.rowgate.cluster.server.Variables;
import dev.rowgate.cluster.step.AccountStep;
import dev.rowgate.cluster.step.ControlStep;
import dev.rowgate.cluster.step.GroupStep;
import dev.rowgate.cluster.step.MemberStep;
import dev.rowgate.cluster.step.MetadataStep;
import dev.rowgate.cluster.step.Step;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Plans for a cluster that has lost quorum or stopped, as an operator asks for them. */
final class Recovery {
    private Recovery() {}

    static Plan forceQuorum(Situation situation) {
        Topology cluster = situation.cluster();
        Observation seen = situation.seen();
        Answer through = situation.answer(situation.member(situation.instance()).address());
        if (through.hasQuorum()) {
            return Plan.nothing(through.address() + " has quorum. Nothing was forced.");
        }
        if (through.state() != MemberState.ONLINE) {
            throw ClusterException.refused(through.address() + " is " + through.state()
                    + ". Name a member that is ONLINE or, if none is, use rebootClusterFromCompleteOutage.");
        }
        List<Answer> active = seen.activeIn(cluster.groupName());
        active.stream().filter(Answer::hasQuorum).findFirst().ifPresent(other -> {
            throw ClusterException.refused(other.address() + " has quorum, so forcing it on " + through.address()
                    + " would split the cluster. Use rejoinInstance.");
        });
        GtidSet survivors = GtidSet.unionOf(
                through.reaches().stream().map(situation::answer).map(Answer::held));
        List<String> risks = new ArrayList<>(List.of("Forcing quorum makes " + through.reaches() + " the whole group."
                + " Writes that wait for quorum there will commit, though their clients may have given up."));
        risks.addAll(History.losses(seen, survivors));
        risks.addAll(unheard(seen));

        List<Step> steps = new ArrayList<>();
        // Were they left blocked in a partition of their own, they could be forced too.
        active.stream()
                .filter(other -> !through.reaches().contains(other.address()))
                .forEach(other -> steps.add(new MemberStep.Detach(other.address())));
        steps.add(new GroupStep.ForceQuorum(through.address(), List.of()));
        steps.addAll(writeOff(seen, survivors));
        return Plan.of(steps, "Quorum is restored on " + through.reaches() + ".")
                .onlyByForce(risks);
    }

    static Plan reboot(Situation situation) {
        Topology cluster = situation.cluster();
        Observation seen = situation.seen();
        Options options = situation.options();
        List<Address> removed = options.addresses("removeInstances");
        List<Address> rejoined =
                options.has("rejoinInstances") ? options.addresses("rejoinInstances") : cluster.addresses();
        Stream.concat(removed.stream(), rejoined.stream()).forEach(situation::member);
        if (seen.group(cluster.groupName()).isPresent()) {
            return Plan.nothing("The cluster is running. Nothing was rebooted.");
        }
        seen.activeIn(cluster.groupName()).stream().findFirst().ifPresent(running -> {
            throw ClusterException.refused(running.address() + " is still " + running.state()
                    + ", so this is no complete outage. Use forceQuorumUsingPartitionOf.");
        });
        List<Answer> members = cluster.addresses().stream()
                .flatMap(address -> seen.answer(address).stream())
                .toList();
        Answer seed = seed(situation, members);
        if (removed.contains(seed.address())) {
            throw ClusterException.invalid(
                    "removeInstances names " + seed.address() + ", from which the group is to start.");
        }
        List<String> risks = new ArrayList<>(History.losses(seen, seed.held()));
        risks.addAll(unheard(seen));
        members.stream()
                .filter(member -> member.held().isEmpty()
                        || !member.uuid()
                                .equals(situation.member(member.address()).uuid()))
                .forEach(member -> risks.add(
                        member.address() + " no longer has the member's data, so what that held is unknown."));

        List<Answer> behind = members.stream()
                .filter(member -> !member.equals(seed)
                        && !member.isActive()
                        && seed.held().contains(member.held()))
                .toList();
        List<Step> steps = new ArrayList<>(restart(cluster, seed, behind, joining(situation, seed, seed)));
        steps.addAll(writeOff(seen, seed.held()));
        for (Address address : removed) {
            steps.add(new MetadataStep.Unregister(address));
            situation.member(address).recoveryAccount().ifPresent(account -> steps.add(new AccountStep.Drop(account)));
        }
        List<Answer> returning = behind.stream()
                .filter(member -> rejoined.contains(member.address()) && !removed.contains(member.address()))
                .filter(member -> Fit.of(member, Group.startingFrom(seed)).suitsIncrementalRecovery())
                .toList();
        returning.forEach(
                member -> steps.addAll(joining(situation, member, seed).steps(false)));
        steps.add(new GroupStep.AlignMembers());
        ObjectNode result = Json.object().put("message", "The cluster is running again, from " + seed.address() + ".");
        result.set("rejoined", Json.tree(returning.stream().map(Answer::address).toList()));
        return Plan.of(steps, result).onlyByForce(risks);
    }

    /** The steps that start the group again on its seed, whoever decided on it. */
    static List<Step> restart(Topology cluster, Answer seed, List<Answer> witnesses, Joining asMember) {
        List<Step> steps = new ArrayList<>(asMember.preparation());
        steps.add(new GroupStep.Bootstrap(
                seed.address(),
                cluster.groupName(),
                cluster.recoveryAccountFor(seed.serverId()),
                witnesses.stream().map(Answer::address).toList()));
        steps.add(new MemberStep.AwaitOnline(seed.address()));
        steps.add(Accounts.renewal(cluster, seed));
        steps.addAll(asMember.registration());
        return steps;
    }

    static Map<String, String> sharedSettings(Topology cluster, Answer seed) {
        Map<String, String> shared = new LinkedHashMap<>(Enrolment.sharedSettings(seed));
        shared.put(Variables.GR + "group_name", cluster.groupName());
        return shared;
    }

    private static Answer seed(Situation situation, List<Answer> members) {
        Optional<Address> named =
                situation.options().text("primary").map(Address::parse).or(situation::namedInstance);
        if (members.isEmpty()) {
            throw ClusterException.refused("No member answers. Start the servers first.");
        }
        Optional<Answer> furthest = History.seed(members);
        if (furthest.isEmpty() && (named.isEmpty() || !situation.options().flag("force"))) {
            throw ClusterException.refused(History.divergence(members)
                    + " To give up one side, name the other as the instance and set the option force.");
        }
        Answer seed = named.map(
                        address -> situation.answer(situation.member(address).address()))
                .or(() -> furthest)
                .orElseThrow();
        if (seed.isActive()
                || seed.metadata()
                        .filter(own -> own.id().equals(situation.cluster().id()))
                        .isEmpty()) {
            throw ClusterException.refused(seed.address()
                    + " is in another group or lacks the cluster's metadata, so the group cannot start from it.");
        }
        return seed;
    }

    private static Joining joining(Situation situation, Answer server, Answer seed) {
        Topology cluster = situation.cluster();
        Map<String, String> shared = sharedSettings(cluster, seed);
        String present = shared.getOrDefault(Enrolment.STACK, "XCOM");
        String stack = situation
                .options()
                .choice("switchCommunicationStack", present, present.equals("XCOM") ? "MYSQL" : "XCOM");
        if (stack.equals(present)) {
            return Joining.returning(cluster, server, shared, cluster.multiPrimary());
        }
        shared.put(Enrolment.STACK, stack);
        String localAddress = Enrolment.localAddress(server, stack, Optional.empty());
        return new Joining(
                cluster,
                server,
                shared,
                cluster.multiPrimary(),
                situation.member(server.address()).label(),
                localAddress,
                Map.of());
    }

    private static List<String> unheard(Observation seen) {
        return seen.requireCluster().addresses().stream()
                .filter(address -> seen.answer(address).isEmpty())
                .map(address -> address + " " + seen.silence(address) + ". Any transaction that only it has is lost"
                        + (seen.silence(address).isDown()
                                ? "."
                                : ", and if it still runs in a group, the cluster splits."))
                .toList();
    }

    private static List<Step> writeOff(Observation seen, GtidSet survivors) {
        GtidSet lost = seen.committed().minus(survivors);
        return lost.isEmpty() ? List.of() : List.of(new ControlStep.AcceptLoss(lost));
    }
}
