package dev.rowgate.cluster.plan;

import dev.rowgate.cluster.diagnose.Fit;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.metadata.Topology.Instance;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;
import dev.rowgate.cluster.server.Account;
import dev.rowgate.cluster.step.AccountStep;
import dev.rowgate.cluster.step.MemberStep;
import dev.rowgate.cluster.step.MetadataStep;
import dev.rowgate.cluster.step.ServerStep;
import dev.rowgate.cluster.step.Step;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How one server gets into the group, whether it is new, returning or a replacement.
 *
 * @param shared the settings that all members have in common
 * @param own settings that the request gives this member
 */
record Joining(
        Topology cluster,
        Answer server,
        Map<String, String> shared,
        boolean multiPrimary,
        String label,
        String localAddress,
        Map<String, String> own) {

    /** A member that comes back as the metadata has it. */
    static Joining returning(Topology cluster, Answer server, Map<String, String> shared, boolean multiPrimary) {
        Instance member = cluster.instance(server.address()).orElseThrow();
        return new Joining(cluster, server, shared, multiPrimary, member.label(), member.localAddress(), Map.of());
    }

    /**
     * Decides between a clone and the binary logs. Left to choose, it clones only where nothing is overwritten.
     *
     * @param method auto, clone or incremental
     */
    static boolean needsClone(Topology cluster, Answer server, Group group, String method) {
        Fit fit = Fit.of(server, group);
        if (method.equals("clone")) {
            if (!cluster.allowsClone()) {
                throw ClusterException.refused(
                        "recoveryMethod clone cannot be used while the cluster's option disableClone is set.");
            }
            return true;
        }
        boolean safelyNew = server.isBlank() && cluster.gtidSetIsComplete();
        if (fit.suitsIncrementalRecovery() || (fit == Fit.NEW && (safelyNew || method.equals("incremental")))) {
            return false;
        }
        if (method.equals("auto") && server.isBlank() && cluster.allowsClone()) {
            return true;
        }
        String problem = switch (fit) {
            case DIVERGED -> "has errant transactions " + Fit.errant(server, group) + ", which the cluster lacks.";
            case IRRECOVERABLE -> "lacks transactions that every member has purged from its binary log.";
            default ->
                "has no transactions to compare. If the cluster's binary logs hold all of its data, set recoveryMethod to incremental.";
        };
        String remedy = cluster.allowsClone()
                ? "To overwrite it with a clone, set recoveryMethod to clone. "
                        + String.join(" ", lossesOfClone(server, group))
                : "It must be cloned, and the cluster's option disableClone is set.";
        throw ClusterException.refused((server.address() + " " + problem + " " + remedy).strip());
    }

    static List<String> lossesOfClone(Answer server, Group group) {
        List<String> losses = new ArrayList<>();
        if (!server.schemas().isEmpty()) {
            losses.add(
                    "A clone replaces the schemas " + Words.list(server.schemas()) + " on " + server.address() + ".");
        }
        GtidSet errant = Fit.errant(server, group);
        if (!errant.isEmpty()) {
            losses.add("Transactions " + errant + " are lost for good.");
        }
        return losses;
    }

    /** The steps that make the server ready to start Group Replication. */
    List<Step> preparation() {
        Address address = server.address();
        Map<String, String> settings =
                new LinkedHashMap<>(Enrolment.settings(server, shared, multiPrimary, localAddress));
        settings.putAll(cluster.settingsFor(address));
        settings.putAll(own);
        List<Step> steps = new ArrayList<>();
        if (ServerStep.InstallPlugins.isNeeded(server)) {
            steps.add(new ServerStep.InstallPlugins(address));
        }
        steps.add(new MemberStep.Fence(address));
        steps.add(new ServerStep.Persist(address, settings));
        return steps;
    }

    List<Step> steps(boolean clone) {
        List<Step> steps = new ArrayList<>(preparation());
        if (clone) {
            steps.add(ServerStep.Clone.over(server));
        }
        steps.add(new MemberStep.Join(server.address()));
        steps.add(new MemberStep.AwaitOnline(server.address()));
        steps.addAll(registration());
        return steps;
    }

    /** Nothing, if the metadata has it right already. */
    List<Step> registration() {
        Instance entry = Enrolment.entry(cluster, server, label, localAddress, own);
        Optional<Instance> before = cluster.instance(server.address());
        Optional<Account> formerAccount = before.flatMap(Instance::recoveryAccount)
                .filter(account -> !entry.recoveryAccount().equals(Optional.of(account)));
        List<Step> steps = new ArrayList<>();
        boolean unchanged = before.filter(known -> known.uuid().equals(entry.uuid())
                        && known.localAddress().equals(localAddress))
                .isPresent();
        if (!unchanged || formerAccount.isPresent() || !own.isEmpty()) {
            steps.add(new MetadataStep.Register(entry));
        }
        formerAccount.ifPresent(account -> steps.add(new AccountStep.Drop(account)));
        return steps;
    }
}
