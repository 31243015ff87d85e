package dev.rowgate.cluster.plan;

import dev.rowgate.cluster.metadata.Metadata;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;
import dev.rowgate.cluster.step.ControlStep;
import dev.rowgate.cluster.step.MemberStep;
import dev.rowgate.cluster.step.MetadataStep;
import dev.rowgate.cluster.step.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;

/** Plans that take the cluster, its metadata or a Router's entry away. None touches a user's data. */
final class Dissolution {
    private Dissolution() {}

    static Plan dissolve(Situation situation) {
        Topology cluster = situation.cluster();
        Group group = situation.group();
        Address primary = group.primary().address();
        List<String> losses =
                new ArrayList<>(List.of("Dissolving " + cluster.name() + " ends replication and failover, and"
                        + " drops the metadata that Routers follow. Each member keeps its data, read-only."));
        List<Step> steps = new ArrayList<>();
        group.online().forEach(member -> steps.add(new MemberStep.CatchUp(member.address())));
        steps.add(new MetadataStep.Drop(primary, cluster.groupName()));
        steps.add(new ControlStep.Retire(cluster.id()));
        SortedSet<Address> others = new TreeSet<>(cluster.addresses());
        others.addAll(group.primary().reaches());
        others.remove(primary);
        for (Address address : others) {
            Optional<Answer> member =
                    situation.seen().answer(address).filter(it -> it.groupName().equals(cluster.groupName()));
            member.ifPresent(any -> steps.add(new MemberStep.Leave(address)));
            if (member.filter(group.online()::contains).isEmpty()) {
                losses.add(address + " is not ONLINE, and is left with stale data and metadata.");
            }
        }
        // Last, so that no election is held.
        steps.add(new MemberStep.Leave(primary));
        return Plan.of(steps, "The cluster is dissolved. " + primary + " was its primary.")
                .onlyByForce(losses);
    }

    static Plan dropMetadata(Situation situation) {
        Optional<Answer> outside =
                situation.namedInstance().map(situation::answer).filter(server -> !server.isActive());
        if (outside.isPresent()) {
            return dropLocally(situation, outside.get());
        }
        Topology cluster = situation.cluster();
        situation.namedInstance().ifPresent(situation::member);
        Step drop = new MetadataStep.Drop(situation.group().primary().address(), cluster.groupName());
        return Plan.of(
                        List.of(drop, new ControlStep.Retire(cluster.id())),
                        "The metadata is dropped. The group runs on, and can be adopted.")
                .onlyByForce(List.of("The record of the members, tags and Routers of " + cluster.name()
                        + " is lost. Routers stop routing, and healing stops."));
    }

    static Plan removeRouter(Situation situation) {
        String name = situation.options().required("routerDef");
        List<String> known =
                situation.ask(situation.group().primary().address(), server -> new Metadata(server).routers()).stream()
                        .map(router -> router.text("name"))
                        .toList();
        if (!known.contains(name)) {
            throw ClusterException.invalid("There is no Router " + Words.quoted(name) + ". There are: " + known + ".");
        }
        return Plan.of(List.of(new MetadataStep.RemoveRouter(name)), "The Router's entry is removed.");
    }

    private static Plan dropLocally(Situation situation, Answer server) {
        Address address = server.address();
        if (server.metadata().isEmpty()) {
            return Plan.nothing(address + " has no metadata.");
        }
        if (server.variables().isOn("super_read_only") && !situation.options().flag("clearReadOnly")) {
            throw ClusterException.refused(
                    address + " has super_read_only on. To lift that for the moment, set the option clearReadOnly.");
        }
        List<Step> steps = new ArrayList<>(List.of(new MetadataStep.DropLocally(address)));
        List<String> losses = new ArrayList<>(List.of("The metadata on " + address + " is lost."));
        situation.seen().cluster().filter(cluster -> cluster.includes(address)).ifPresent(cluster -> {
            if (!situation.seen().activeIn(cluster.groupName()).isEmpty()) {
                throw ClusterException.refused(
                        address + " is a member of a group that still runs. Use removeInstance first.");
            }
            steps.add(new ControlStep.Retire(cluster.id()));
            losses.add("Cluster " + cluster.name() + " can then never be rebooted, only created anew.");
        });
        return Plan.of(steps, "The metadata is dropped on " + address + ".").onlyByForce(losses);
    }
}
