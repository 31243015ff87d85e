package dev.rowgate.cluster.observe;

import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.model.Words;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;

/**
 * All that could be learnt about the servers at one time.
 *
 * @param cluster the newest metadata, if there is a cluster
 * @param committed transactions that the group was once seen to have executed
 */
public record Observation(
        Optional<Topology> cluster,
        SortedMap<Address, Answer> answers,
        SortedMap<Address, Silence> silences,
        GtidSet committed) {

    public Optional<Answer> answer(Address address) {
        return Optional.ofNullable(answers.get(address));
    }

    public Silence silence(Address address) {
        return silences.getOrDefault(address, new Silence(Silence.Cause.UNKNOWN, "it was not asked"));
    }

    public Answer requireAnswer(Address address) {
        return answer(address).orElseThrow(() -> ClusterException.unavailable(address + " " + silence(address) + "."));
    }

    public Topology requireCluster() {
        return cluster.orElseThrow(() -> answers.isEmpty() && !silences.isEmpty()
                ? ClusterException.unavailable("No server answers: " + Words.list(silences.keySet()) + ".")
                : ClusterException.notFound("There is no cluster. Make one with createCluster."));
    }

    public List<Answer> activeIn(String groupName) {
        return answers.values().stream()
                .filter(answer -> answer.isActiveIn(groupName))
                .toList();
    }

    /** Empty without quorum or a primary, and also while two primaries do not see each other. */
    public Optional<Group> group(String groupName) {
        List<Answer> active = activeIn(groupName);
        List<Answer> primaries = active.stream()
                .filter(answer -> answer.hasQuorum() && answer.isPrimary())
                .toList();
        return primaries.stream()
                .findFirst()
                .filter(first ->
                        primaries.stream().allMatch(other -> other.reaches().equals(first.reaches())))
                .map(primary -> new Group(
                        primary,
                        active.stream()
                                .filter(member -> primary.reaches().contains(member.address()))
                                .toList()));
    }

    public Group requireGroup() {
        return requireGroup(requireCluster().groupName());
    }

    public Group requireGroup(String groupName) {
        return group(groupName)
                .orElseThrow(() -> ClusterException.unavailable(
                        "The cluster has no one primary with quorum. Its status says why."));
    }
}
