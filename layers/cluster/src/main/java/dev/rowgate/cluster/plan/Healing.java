package dev.rowgate.cluster.plan;

import dev.rowgate.cluster.diagnose.Repair;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;
import dev.rowgate.cluster.observe.Observation;
import dev.rowgate.cluster.observe.Peer;
import dev.rowgate.cluster.step.GroupStep;
import dev.rowgate.cluster.step.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Turns a diagnosis into the same steps that an operator's requests are made of. */
public final class Healing {
    private Healing() {}

    public static Plan plan(Observation seen, List<Repair> repairs) {
        Topology cluster = seen.requireCluster();
        Answer model = model(seen, repairs.get(0));
        Map<String, String> shared = Recovery.sharedSettings(cluster, model);
        boolean multiPrimary =
                model.isActive() ? new Group(model, List.of(model)).isMultiPrimary() : cluster.multiPrimary();
        Function<Address, Joining> joining =
                member -> Joining.returning(cluster, seen.requireAnswer(member), shared, multiPrimary);

        List<Step> steps = new ArrayList<>();
        for (Repair repair : repairs) {
            if (repair instanceof Repair.ForceQuorum force) {
                List<Address> missing = model.view().stream()
                        .filter(peer -> !peer.isReachable())
                        .map(Peer::address)
                        .toList();
                steps.add(new GroupStep.ForceQuorum(force.member(), missing));
            } else if (repair instanceof Repair.Reboot reboot) {
                List<Answer> others = cluster.addresses().stream()
                        .filter(member -> !member.equals(reboot.member()))
                        .map(seen::requireAnswer)
                        .toList();
                steps.addAll(Recovery.restart(cluster, model, others, joining.apply(reboot.member())));
            } else {
                steps.addAll(joining.apply(repair.member()).steps(repair instanceof Repair.CloneBlank));
            }
        }
        steps.add(new GroupStep.AlignMembers());
        return Plan.of(
                steps,
                Json.object()
                        .set(
                                "repairs",
                                Json.tree(repairs.stream().map(Repair::describe).toList())));
    }

    /** The member whose settings the others take on. */
    private static Answer model(Observation seen, Repair first) {
        return first instanceof Repair.ForceQuorum || first instanceof Repair.Reboot
                ? seen.requireAnswer(first.member())
                : seen.requireGroup().primary();
    }
}
