package dev.rowgate.cluster.diagnose;

import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.metadata.Topology.Instance;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;
import dev.rowgate.cluster.observe.MemberState;
import dev.rowgate.cluster.observe.Observation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A pure function from an observation to a diagnosis. It proposes a repair only where the observation shows that the
 * repair neither starts a second group nor leaves a known transaction behind.
 */
public final class Diagnostician {
    private final Observation seen;
    private final Topology cluster;
    private final List<Answer> active;

    private Diagnostician(Observation seen, Topology cluster) {
        this.seen = seen;
        this.cluster = cluster;
        this.active = seen.activeIn(cluster.groupName());
    }

    public static Diagnosis diagnose(Observation seen) {
        if (seen.cluster().isPresent()) {
            return new Diagnostician(seen, seen.cluster().get()).diagnose();
        }
        return seen.answers().isEmpty() && !seen.silences().isEmpty()
                ? Diagnosis.reportOnly(ClusterState.UNKNOWN, List.of("No server answers."))
                : Diagnosis.reportOnly(ClusterState.NO_CLUSTER, List.of());
    }

    private Diagnosis diagnose() {
        List<Answer> quorate = active.stream().filter(Answer::hasQuorum).toList();
        List<String> doubts = unaccountedFor();
        if (isSplit(quorate)) {
            String sides = Words.join(
                    " and ", quorate.stream().map(Answer::reaches).distinct().toList());
            return Diagnosis.reportOnly(
                    doubts.isEmpty() ? ClusterState.SPLIT_BRAIN : ClusterState.SPLIT_BRAIN_UNCERTAIN,
                    with(doubts, List.of("Split brain: " + sides + " each have quorum.")));
        }
        doubts = with(doubts, disagreements());
        if (!quorate.isEmpty()) {
            return withQuorum(doubts);
        }
        doubts = with(doubts, changedServers());
        return active.isEmpty() ? afterOutage(doubts) : withoutQuorum(doubts);
    }

    private Diagnosis withQuorum(List<String> doubts) {
        Optional<Group> found = seen.group(cluster.groupName());
        if (found.isEmpty() || !doubts.isEmpty()) {
            return Diagnosis.reportOnly(
                    ClusterState.ONLINE_UNCERTAIN, doubts.isEmpty() ? List.of("The group has no primary.") : doubts);
        }
        Group group = found.get();
        List<String> concerns = new ArrayList<>();
        GtidSet lost = seen.committed().minus(group.held());
        if (!lost.isEmpty()) {
            return Diagnosis.reportOnly(
                    ClusterState.ONLINE_UNCERTAIN,
                    List.of("The group lacks transactions " + lost + ", which it had committed."));
        }
        // A member that the group still lists is left alone: it is recovering, or about to be expelled.
        List<Repair> repairs =
                returns(group, member -> group.primary().peer(member).isEmpty(), concerns);
        boolean whole = group.primary().reaches().containsAll(cluster.addresses());
        return new Diagnosis(whole ? ClusterState.ONLINE : ClusterState.ONLINE_PARTIAL, repairs, concerns);
    }

    private Diagnosis withoutQuorum(List<String> doubts) {
        if (!doubts.isEmpty()) {
            return Diagnosis.reportOnly(ClusterState.NO_QUORUM_UNCERTAIN, doubts);
        }
        // With no doubt left, the active members are one partition and every other server is known to be out.
        Optional<Answer> through = active.stream()
                .filter(member -> member.state() == MemberState.ONLINE)
                .findFirst();
        if (through.isEmpty()) {
            return Diagnosis.reportOnly(ClusterState.NO_QUORUM, List.of("The only members left are still recovering."));
        }
        Group survivors = new Group(through.get(), active);
        List<String> concerns = new ArrayList<>(History.losses(seen, survivors.held()));
        if (!concerns.isEmpty()) {
            return Diagnosis.reportOnly(ClusterState.NO_QUORUM, concerns);
        }
        Repair force = new Repair.ForceQuorum(through.get().address());
        return new Diagnosis(
                ClusterState.NO_QUORUM, with(List.of(force), returns(survivors, any -> true, concerns)), concerns);
    }

    private Diagnosis afterOutage(List<String> doubts) {
        List<Answer> members = cluster.addresses().stream()
                .flatMap(address -> seen.answer(address).stream())
                .toList();
        List<String> down = cluster.addresses().stream()
                .filter(address -> seen.silence(address).isDown())
                .map(address -> address + " is down, and may hold transactions that no other member has.")
                .toList();
        if (!doubts.isEmpty()) {
            boolean nothingKnown = members.isEmpty() && down.isEmpty();
            return Diagnosis.reportOnly(
                    nothingKnown ? ClusterState.UNKNOWN : ClusterState.OFFLINE_UNCERTAIN, with(doubts, down));
        }
        if (!down.isEmpty()) {
            return Diagnosis.reportOnly(ClusterState.OFFLINE, down);
        }
        Optional<Answer> found = History.seed(members);
        if (found.isEmpty()) {
            return Diagnosis.reportOnly(ClusterState.OFFLINE, List.of(History.divergence(members)));
        }
        Answer seed = found.get();
        List<String> concerns = new ArrayList<>(with(History.losses(seen, seed.held()), writtenAlone(seed, members)));
        if (!concerns.isEmpty()) {
            return Diagnosis.reportOnly(ClusterState.OFFLINE, concerns);
        }
        Repair reboot = new Repair.Reboot(seed.address());
        List<Repair> returns = returns(Group.startingFrom(seed), member -> !member.equals(seed.address()), concerns);
        return new Diagnosis(ClusterState.OFFLINE, with(List.of(reboot), returns), concerns);
    }

    /** The way back for each member that answers from outside the group, or else a concern. */
    private List<Repair> returns(Group group, Predicate<Address> eligible, List<String> concerns) {
        List<Repair> repairs = new ArrayList<>();
        for (Instance member : cluster.instances()) {
            seen.answer(member.address())
                    .filter(server ->
                            !server.isActive() && !server.lastClone().isRunning() && eligible.test(server.address()))
                    .ifPresent(server -> obstacleToReturn(member, server, group)
                            .ifPresentOrElse(concerns::add, () -> repairs.add(wayBack(server))));
        }
        return repairs;
    }

    private Repair wayBack(Answer server) {
        return server.isBlank() && cluster.allowsClone()
                ? new Repair.CloneBlank(server.address())
                : new Repair.Rejoin(server.address());
    }

    private Optional<String> obstacleToReturn(Instance member, Answer server, Group group) {
        Fit fit = Fit.of(server, group);
        String obstacle;
        if (server.isBlank()) {
            boolean fillable = cluster.allowsClone() || (fit == Fit.NEW && cluster.gtidSetIsComplete());
            obstacle = fillable ? "" : "is empty, and disableClone is set";
        } else if (fit == Fit.DIVERGED) {
            obstacle = "has errant transactions " + Fit.errant(server, group);
        } else if (!server.uuid().equals(member.uuid())) {
            obstacle = "is another server than the member that was there, and holds data";
        } else if (fit == Fit.IRRECOVERABLE) {
            obstacle = "lacks transactions that the group has purged, so only a clone can bring it back";
        } else {
            obstacle = fit == Fit.NEW ? "holds data but no record of its transactions" : "";
        }
        return obstacle.isEmpty() ? Optional.empty() : Optional.of(server.address() + " " + obstacle + ".");
    }

    /** Being the furthest ahead must not turn a write made outside the group into the cluster's own. */
    private List<String> writtenAlone(Answer seed, List<Answer> members) {
        GtidSet elsewhere = GtidSet.unionOf(members.stream()
                .filter(other -> !other.address().equals(seed.address()))
                .map(Answer::held));
        GtidSet errant = seed.held().from(seed.uuid()).minus(elsewhere).minus(seen.committed());
        return errant.isEmpty() || members.size() == 1
                ? List.of()
                : List.of(seed.address() + " has errant transactions " + errant + ".");
    }

    /** Members, and servers in any member's view, that could be doing anything. */
    private List<String> unaccountedFor() {
        SortedSet<Address> involved = new TreeSet<>(cluster.addresses());
        active.forEach(member -> member.view().forEach(peer -> involved.add(peer.address())));
        List<String> doubts = new ArrayList<>();
        for (Address address : involved) {
            Optional<Answer> answer = seen.answer(address);
            if (answer.isEmpty() && !seen.silence(address).isDown()) {
                doubts.add(address + " " + seen.silence(address) + ".");
            } else if (answer.filter(it -> it.isActive() && !it.isActiveIn(cluster.groupName()))
                    .isPresent()) {
                doubts.add(address + " is a member of another group.");
            }
        }
        return doubts;
    }

    /** Members whose word on what they hold, or on being out of every group, cannot be taken. */
    private List<String> changedServers() {
        List<String> doubts = new ArrayList<>();
        for (Instance member : cluster.instances()) {
            seen.answer(member.address()).filter(server -> !server.isActive()).ifPresent(server -> {
                if (!server.uuid().equals(member.uuid())
                        || server.held().isEmpty()
                        || server.lastClone().isRunning()) {
                    doubts.add(member.address() + " no longer has the member's data, so what that held is unknown.");
                } else if (server.variables().isOn("group_replication_bootstrap_group")) {
                    doubts.add(member.address() + " is set to bootstrap a group.");
                }
            });
        }
        return doubts;
    }

    private List<String> disagreements() {
        if (active.stream().map(Answer::reaches).distinct().count() > 1) {
            return List.of("Members disagree about who is reachable: "
                    + active.stream()
                            .map(member -> member.address() + " reaches " + member.reaches())
                            .collect(Collectors.joining("; "))
                    + ".");
        }
        return active.stream()
                .flatMap(member -> member.reaches().stream())
                .distinct()
                .filter(peer -> seen.answer(peer)
                        .map(it -> !it.isActive())
                        .orElse(seen.silence(peer).isDown()))
                .map(peer -> "The group has not yet noticed that " + peer + " is gone.")
                .toList();
    }

    private static boolean isSplit(List<Answer> quorate) {
        return quorate.stream()
                .anyMatch(one ->
                        quorate.stream().anyMatch(other -> Collections.disjoint(one.reaches(), other.reaches())));
    }

    private static <T> List<T> with(List<T> first, List<T> more) {
        return Stream.concat(first.stream(), more.stream()).toList();
    }
}
