package dev.rowgate.cluster.observe;

import dev.rowgate.cluster.model.GtidSet;
import java.util.List;

/**
 * A group that has quorum and a primary.
 *
 * @param members those that answered and that the primary reaches, the primary included
 */
public record Group(Answer primary, List<Answer> members) {
    /** The group as it will be once this server has been bootstrapped. */
    public static Group startingFrom(Answer seed) {
        return new Group(seed, List.of(seed));
    }

    public List<Answer> online() {
        return members.stream()
                .filter(member -> member.state() != MemberState.RECOVERING)
                .toList();
    }

    public GtidSet held() {
        return GtidSet.unionOf(members.stream().map(Answer::held));
    }

    public GtidSet executed() {
        return GtidSet.unionOf(
                members.stream().map(member -> member.transactions().executed()));
    }

    /** A secondary where there is one, to spare the primary. */
    public Answer donor() {
        return online().stream()
                .filter(member -> !member.isPrimary())
                .findFirst()
                .orElse(primary);
    }

    public boolean isMultiPrimary() {
        return !primary.variables().isOn("group_replication_single_primary_mode");
    }
}
