package dev.rowgate.cluster.plan;

import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;
import dev.rowgate.cluster.observe.MemberState;
import dev.rowgate.cluster.observe.Peer;
import dev.rowgate.cluster.step.GroupStep;
import dev.rowgate.cluster.step.MetadataStep;
import dev.rowgate.cluster.step.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Plans that change which members take writes. */
final class Roles {
    /** Checks that hold in multi-primary mode refuse every write to such a table. */
    private static final String CASCADING = """
            SELECT DISTINCT CONCAT(constraint_schema, '.', table_name) FROM information_schema.referential_constraints
            WHERE 'CASCADE' IN (update_rule, delete_rule) ORDER BY 1""";

    private Roles() {}

    static Plan setPrimary(Situation situation) {
        Integer timeout = situation
                .options()
                .integer("runningTransactionsTimeout", 0, 3600)
                .orElse(null);
        Answer member = situation.online(situation.instance());
        Group group = settled(situation);
        if (group.isMultiPrimary()) {
            throw ClusterException.refused(
                    "In multi-primary mode every member is a primary. Use switchToSinglePrimaryMode.");
        }
        return Plan.of(
                member.isPrimary() ? List.of() : List.of(new GroupStep.SetPrimary(member.address(), timeout)),
                member.address() + " is the primary.");
    }

    static Plan switchToMultiPrimary(Situation situation) {
        List<String> cascading =
                situation.ask(situation.wholeGroup().primary().address(), server -> server.column(CASCADING));
        return Plan.of(
                        List.of(
                                new GroupStep.SwitchToMultiPrimary(),
                                new MetadataStep.RecordMode(true),
                                new GroupStep.AlignMembers()),
                        "Every member is a primary.")
                .losing(
                        cascading.isEmpty()
                                ? List.of()
                                : List.of("Tables with cascading foreign keys cannot be written in this mode: "
                                        + Words.list(cascading) + "."));
    }

    static Plan switchToSinglePrimary(Situation situation) {
        Optional<Address> primary =
                situation.namedInstance().map(situation::online).map(Answer::address);
        situation.wholeGroup();
        List<Step> steps = new ArrayList<>(List.of(new GroupStep.SwitchToSinglePrimary(primary.orElse(null))));
        primary.ifPresent(member -> steps.add(new GroupStep.SetPrimary(member, null)));
        steps.add(new MetadataStep.RecordMode(false));
        steps.add(new GroupStep.AlignMembers());
        return Plan.of(steps, "The cluster has a single primary.");
    }

    /** Group Replication takes no such action while a member recovers or is unreachable. */
    private static Group settled(Situation situation) {
        Group group = situation.group();
        for (Peer peer : group.primary().view()) {
            if (peer.state() != MemberState.ONLINE) {
                throw ClusterException.refused(
                        "The primary cannot be changed while " + peer.address() + " is " + peer.state() + ".");
            }
        }
        return group;
    }
}
