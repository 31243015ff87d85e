package dev.rowgate.cluster.diagnose;

import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Observation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Compares what servers hold. By containment, never by count: the longest history may still lack a transaction. */
public final class History {
    private History() {}

    /** The member to restart from: one that holds all that the others do, and of those the heaviest. */
    public static Optional<Answer> seed(List<Answer> members) {
        GtidSet all = GtidSet.unionOf(members.stream().map(Answer::held));
        return members.stream()
                .filter(member -> member.held().contains(all))
                .max(Comparator.comparingInt(History::weight));
    }

    /** For members that have no seed among them: what each furthest one has beyond what they share. */
    public static String divergence(List<Answer> members) {
        List<Answer> furthest = members.stream()
                .filter(member -> members.stream()
                        .noneMatch(other -> other.held().contains(member.held())
                                && !other.held().equals(member.held())))
                .toList();
        GtidSet shared = furthest.stream()
                .map(Answer::held)
                .reduce(GtidSet::intersection)
                .orElse(GtidSet.EMPTY);
        return "No member holds every transaction: "
                + furthest.stream()
                        .map(member ->
                                member.address() + " also has " + member.held().minus(shared))
                        .collect(Collectors.joining("; "))
                + ".";
    }

    /** What is known to exist, and would be left behind by carrying on from {@code survivors}. */
    public static List<String> losses(Observation seen, GtidSet survivors) {
        Topology cluster = seen.requireCluster();
        List<String> losses = new ArrayList<>();
        GtidSet unaccounted = seen.committed().minus(survivors);
        for (Answer server : seen.answers().values()) {
            // A server that has left the cluster may write what it likes, but it still testifies to the group's work.
            GtidSet relevant = cluster.includes(server.address())
                    ? server.held()
                    : server.held().from(cluster.groupName());
            if (!survivors.contains(relevant)) {
                losses.add("Transactions " + relevant.minus(survivors) + " on " + server.address()
                        + " would be left behind.");
                unaccounted = unaccounted.minus(relevant);
            }
        }
        if (!unaccounted.isEmpty()) {
            losses.add("Transactions " + unaccounted + " were committed, and no server that answers has them.");
        }
        return losses;
    }

    private static int weight(Answer member) {
        String weight = member.variables().text("group_replication_member_weight");
        return weight.isEmpty() ? 0 : Integer.parseInt(weight);
    }
}
