package dev.rowgate.cluster.step;

import dev.rowgate.cluster.diagnose.Diagnostician;
import dev.rowgate.cluster.diagnose.Repair;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.model.Secret;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;
import dev.rowgate.cluster.observe.Observation;
import dev.rowgate.cluster.server.Account;
import dev.rowgate.cluster.server.RecoveryAccounts;
import dev.rowgate.cluster.server.Replication;
import dev.rowgate.cluster.server.ServerException;
import dev.rowgate.cluster.server.Session;
import dev.rowgate.cluster.server.Variables;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Steps that change the group as a whole. */
public sealed interface GroupStep extends Step {
    /** A change of primary or mode first waits for the transactions that are running. */
    Duration ACTION_LIMIT = Duration.ofMinutes(1);

    /**
     * Starts a group from one server.
     *
     * @param witnesses servers that must still answer, be out of the group and hold nothing that the seed lacks
     */
    record Bootstrap(Address seed, String groupName, Account account, List<Address> witnesses) implements GroupStep {
        @Override
        public String describe() {
            return "Start the group on " + seed;
        }

        @Override
        public Outcome run(Context context) {
            Observation seen = context.observe(
                    Stream.concat(Stream.of(seed), witnesses.stream()).toArray(Address[]::new));
            Answer first = seen.requireAnswer(seed);
            if (first.isActiveIn(groupName)) {
                return context.on(seed, Replication::endBootstrap);
            }
            for (Answer running : seen.activeIn(groupName)) {
                throw ClusterException.refused(
                        "The group is running on " + running.address() + ". A second was not started.");
            }
            for (Address witness : witnesses) {
                GtidSet extra = seen.requireAnswer(witness).held().minus(first.held());
                if (!extra.isEmpty()) {
                    throw ClusterException.refused(
                            witness + " now has transactions " + extra + ", which " + seed + " lacks.");
                }
            }
            return context.on(seed, session -> {
                Replication.stop(session);
                // On the MYSQL communication stack a member logs on to itself before the group exists.
                Secret password = Secret.random();
                session.locally(() -> RecoveryAccounts.renew(session, account, password));
                RecoveryAccounts.use(session, account, password);
                context.lockCheck().run();
                Replication.bootstrap(session);
            });
        }
    }

    /** @param knownDown servers on whose being out of every group the decision rests; empty if an operator took it */
    record ForceQuorum(Address through, List<Address> knownDown) implements GroupStep {
        @Override
        public String describe() {
            return "Make the members that " + through + " reaches the whole group";
        }

        @Override
        public Outcome run(Context context) {
            Observation seen = context.observe(through);
            Answer member = seen.requireAnswer(through);
            if (member.hasQuorum()) {
                return context.on(through, session -> Replication.forceMembers(session, List.of()));
            }
            for (Answer other : seen.activeIn(member.groupName())) {
                if (other.hasQuorum()) {
                    throw ClusterException.refused(
                            other.address() + " has quorum. Forcing it here would split the cluster.");
                }
            }
            // The whole case for forcing is made again, since time has passed and it may no longer hold.
            if (!knownDown.isEmpty()
                    && !Diagnostician.diagnose(seen).repairs().contains(new Repair.ForceQuorum(through))) {
                throw ClusterException.refused(
                        "It is no longer certain that " + Words.list(knownDown) + " are out and hold nothing more.");
            }
            if (!member.isActive()) {
                throw ClusterException.refused(through + " has left the group.");
            }
            List<String> partition = member.reaches().stream()
                    .map(peer -> seen.requireAnswer(peer).localAddress())
                    .toList();
            try (Session session = context.open(through)) {
                Replication.forceMembers(session, List.of());
                context.lockCheck().run();
                Replication.forceMembers(session, partition);
                return Outcome.waiting("The group is taking on its new membership");
            } catch (ServerException e) {
                // Also the answer while an earlier attempt still runs.
                return Outcome.waiting(e.getMessage());
            }
        }

        /** From seconds to over a minute, which is longer than the statement itself waits. */
        @Override
        public Duration patience() {
            return Duration.ofMinutes(5);
        }
    }

    /** @param timeoutSeconds after which transactions on the old primary are cut off; null waits for them */
    record SetPrimary(Address member, @Nullable Integer timeoutSeconds) implements GroupStep {
        @Override
        public String describe() {
            return "Make " + member + " the primary";
        }

        @Override
        public Outcome run(Context context) {
            Answer target = context.observe(member).requireAnswer(member);
            if (target.isPrimary()) {
                return awaitWritable(target);
            }
            return timeoutSeconds == null
                    ? act(context, member, "group_replication_set_as_primary(?)", target.uuid())
                    : act(context, member, "group_replication_set_as_primary(?, ?)", target.uuid(), timeoutSeconds);
        }

        @Override
        public Duration patience() {
            return Duration.ofMinutes(10).plusSeconds(Objects.requireNonNullElse(timeoutSeconds, 0));
        }
    }

    record SwitchToSinglePrimary(@Nullable Address member) implements GroupStep {
        @Override
        public String describe() {
            return "Switch to single-primary mode" + (member == null ? "" : ", with " + member + " as the primary");
        }

        @Override
        public Outcome run(Context context) {
            Observation seen = context.observe();
            Group group = seen.requireGroup();
            Address any = group.primary().address();
            if (!group.isMultiPrimary()) {
                return awaitWritable(group.primary());
            }
            return member == null
                    ? act(context, any, "group_replication_switch_to_single_primary_mode()")
                    : act(
                            context,
                            any,
                            "group_replication_switch_to_single_primary_mode(?)",
                            seen.requireAnswer(member).uuid());
        }
    }

    record SwitchToMultiPrimary() implements GroupStep {
        @Override
        public String describe() {
            return "Switch to multi-primary mode";
        }

        @Override
        public Outcome run(Context context) {
            Group group = context.observe().requireGroup();
            return group.isMultiPrimary()
                    ? awaitWritable(group.primary())
                    : act(context, group.primary().address(), "group_replication_switch_to_multi_primary_mode()");
        }
    }

    /** Brings the settings that follow from the membership and the mode into line on every member. */
    record AlignMembers() implements GroupStep {
        /** Seven spares most clusters a change of increment when they grow. */
        private static final int LEAST_INCREMENT = 7;

        @Override
        public String describe() {
            return "Update each member's seeds and auto-increment settings";
        }

        @Override
        public Outcome run(Context context) {
            Observation seen = context.observe();
            Topology cluster = seen.requireCluster();
            Group group = seen.requireGroup();
            for (Answer member : group.online()) {
                Map<String, String> settings = new TreeMap<>(autoIncrement(
                        group.isMultiPrimary(), cluster.instances().size(), Long.parseLong(member.serverId())));
                settings.put(
                        "group_replication_group_seeds",
                        cluster.instances().stream()
                                .filter(other -> !other.address().equals(member.address()))
                                .map(Topology.Instance::localAddress)
                                .collect(Collectors.joining(",")));
                context.on(member.address(), session -> Variables.persist(session, settings));
            }
            return Outcome.DONE;
        }

        public static Map<String, String> autoIncrement(boolean multiPrimary, int members, long serverId) {
            long increment = multiPrimary ? Math.max(LEAST_INCREMENT, members) : 1;
            long offset = multiPrimary ? 1 + serverId % increment : 2;
            return Map.of(
                    "auto_increment_increment",
                    Long.toString(increment),
                    "auto_increment_offset",
                    Long.toString(offset));
        }
    }

    /** Group actions run to their end whether or not their client stays, and one at a time. */
    private static Outcome act(Context context, Address member, String call, Object... values) {
        try (Session session = context.open(member)) {
            boolean running = !session.query("SELECT 1 FROM performance_schema.processlist"
                            + " WHERE info REGEXP '^SELECT group_replication_(set_as|switch_to)'")
                    .isEmpty();
            if (!running) {
                session.withPatience(ACTION_LIMIT).execute("SELECT " + call, values);
            }
            return Outcome.waiting("The group is waiting for running transactions");
        }
    }

    private static Outcome awaitWritable(Answer primary) {
        return primary.variables().isOn("super_read_only")
                ? Outcome.waiting(primary.address() + " is working off its backlog")
                : Outcome.DONE;
    }
}
