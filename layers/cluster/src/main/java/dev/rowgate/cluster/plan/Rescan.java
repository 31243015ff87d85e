package dev.rowgate.cluster.plan;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.metadata.Topology.Instance;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;
import dev.rowgate.cluster.observe.Peer;
import dev.rowgate.cluster.step.AccountStep;
import dev.rowgate.cluster.step.ControlStep;
import dev.rowgate.cluster.step.GroupStep;
import dev.rowgate.cluster.step.MetadataStep;
import dev.rowgate.cluster.step.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Plans rescan, which brings the metadata into line with a group that was changed by other means. */
final class Rescan {
    private Rescan() {}

    static Plan rescan(Situation situation) {
        Topology cluster = situation.cluster();
        Group group = situation.group();
        Options options = situation.options();
        List<Peer> discovered = group.primary().view().stream()
                .filter(peer -> !cluster.includes(peer.address()))
                .toList();
        List<Instance> unavailable = cluster.instances().stream()
                .filter(member -> group.primary().peer(member.address()).isEmpty())
                .toList();
        boolean modeChanged = group.isMultiPrimary() != cluster.multiPrimary();

        ObjectNode result = Json.object().put("name", "default");
        result.put(
                "newTopologyMode", modeChanged ? (group.isMultiPrimary() ? "Multi-Primary" : "Single-Primary") : null);
        ArrayNode found = result.putArray("newlyDiscoveredInstances");
        discovered.forEach(peer -> found.addObject()
                .put("host", peer.address().toString())
                .put("member_id", peer.uuid())
                .putNull("name")
                .put("version", peer.version()));
        ArrayNode gone = result.putArray("unavailableInstances");
        unavailable.forEach(member -> describe(gone, member));
        ArrayNode updated = result.putArray("updatedInstances");

        List<Step> steps = new ArrayList<>();
        for (Address address : chosen(
                options,
                "addInstances",
                "addUnmanaged",
                discovered.stream().map(Peer::address).toList(),
                cluster::includes)) {
            steps.addAll(register(cluster, situation.answer(address), address.toString()));
        }
        for (Answer member : group.online()) {
            cluster.instance(member.address())
                    .filter(known -> !known.uuid().equals(member.uuid()))
                    .ifPresent(known -> {
                        describe(updated, known)
                                .put("old_member_id", known.uuid())
                                .put("member_id", member.uuid());
                        steps.addAll(register(cluster, member, known.label()));
                    });
        }
        Predicate<Address> alreadyGone = address ->
                !cluster.includes(address) && situation.seen().answer(address).isPresent();
        for (Address address : chosen(
                options,
                "removeInstances",
                "removeObsolete",
                unavailable.stream().map(Instance::address).toList(),
                alreadyGone)) {
            steps.add(new MetadataStep.Unregister(address));
            situation.member(address).recoveryAccount().ifPresent(account -> steps.add(new AccountStep.Drop(account)));
        }
        if (options.flag("updateTopologyMode") && modeChanged) {
            steps.add(new MetadataStep.RecordMode(group.isMultiPrimary()));
        }
        if (!steps.isEmpty()) {
            steps.add(new GroupStep.AlignMembers());
        }
        GtidSet lost = situation.seen().committed().minus(group.held());
        if (lost.isEmpty()) {
            return Plan.of(steps, result);
        }
        steps.add(new ControlStep.AcceptLoss(lost));
        return Plan.of(steps, result)
                .onlyByForce(List.of("The group lacks transactions " + lost + ", which it had committed."));
    }

    private static List<Step> register(Topology cluster, Answer member, String label) {
        List<Step> steps = new ArrayList<>(Creation.takeOver(cluster, member));
        steps.add(new MetadataStep.Register(Enrolment.entry(cluster, member, label, member.localAddress(), Map.of())));
        return steps;
    }

    /** @param settled instances for which there is nothing left to do, as when a request is repeated */
    private static List<Address> chosen(
            Options options, String list, String all, List<Address> candidates, Predicate<Address> settled) {
        if (options.flag(all) || options.values().path(list).asText().equalsIgnoreCase("auto")) {
            return candidates;
        }
        List<Address> named =
                options.addresses(list).stream().filter(settled.negate()).toList();
        for (Address address : named) {
            if (!candidates.contains(address)) {
                throw ClusterException.invalid(
                        list + " names " + address + ", but it applies only to " + candidates + ".");
            }
        }
        return named;
    }

    private static ObjectNode describe(ArrayNode list, Instance member) {
        return list.addObject()
                .put("host", member.address().toString())
                .put("label", member.label())
                .put("member_id", member.uuid());
    }
}
