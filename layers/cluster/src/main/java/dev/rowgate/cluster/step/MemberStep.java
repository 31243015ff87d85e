package dev.rowgate.cluster.step;

import dev.rowgate.cluster.diagnose.Fit;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.model.Secret;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;
import dev.rowgate.cluster.observe.MemberState;
import dev.rowgate.cluster.observe.Observation;
import dev.rowgate.cluster.server.Account;
import dev.rowgate.cluster.server.RecoveryAccounts;
import dev.rowgate.cluster.server.Replication;
import dev.rowgate.cluster.server.Session;
import dev.rowgate.cluster.server.Variables;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Steps that take one server into the group or out of it. */
public sealed interface MemberStep extends Step {
    /** Keeps applications from writing to a server while it is outside the group, now and after any restart. */
    record Fence(Address server) implements MemberStep {
        @Override
        public String describe() {
            return "Make " + server + " read-only outside the group";
        }

        @Override
        public Outcome run(Context context) {
            boolean active = context.observe(server).requireAnswer(server).isActive();
            return context.on(server, session -> {
                Variables.persistForNextStart(session, Map.of("super_read_only", "ON"));
                if (!active) {
                    Replication.stop(session);
                    session.execute("SET GLOBAL super_read_only = ON");
                }
            });
        }
    }

    /** For a member that is stuck in a partition without quorum. */
    record Detach(Address server) implements MemberStep {
        @Override
        public String describe() {
            return "Stop Group Replication on " + server + ", which is cut off from the group";
        }

        @Override
        public Outcome run(Context context) {
            if (context.observe(server).requireAnswer(server).hasQuorum()) {
                throw ClusterException.refused(server + " has quorum again, and was left as it is.");
            }
            return context.on(server, Replication::stop);
        }
    }

    record Join(Address server) implements MemberStep {
        @Override
        public String describe() {
            return "Join " + server + " to the group, with a new recovery password";
        }

        @Override
        public Outcome run(Context context) {
            Observation seen = context.observe(server);
            Topology cluster = seen.requireCluster();
            Answer joiner = seen.requireAnswer(server);
            if (joiner.isActiveIn(cluster.groupName())) {
                return Outcome.DONE;
            }
            Group group = seen.requireGroup();
            if (group.primary().peer(server).isPresent()) {
                return Outcome.waiting("The group still lists " + server + " from before");
            }
            Fit fit = Fit.of(joiner, group);
            if (fit == Fit.DIVERGED) {
                throw ClusterException.refused(server + " has errant transactions " + Fit.errant(joiner, group) + ".");
            }
            // Left to itself, Group Replication would clone over the server.
            if (fit == Fit.IRRECOVERABLE) {
                throw ClusterException.refused(server + " lacks transactions that the group has purged.");
            }
            Account account = cluster.recoveryAccountFor(joiner.serverId());
            Secret password = Secret.random();
            context.write(group, primary -> RecoveryAccounts.renew(primary, account, password));
            try (Session primary = context.open(group.primary().address());
                    Session session = context.open(server)) {
                Replication.stop(session);
                RecoveryAccounts.copy(primary, session);
                RecoveryAccounts.use(session, account, password);
                String seeds = Words.join(
                        ",", group.members().stream().map(Answer::localAddress).toList());
                Variables.persist(session, Map.of("group_replication_group_seeds", seeds));
                Replication.join(session);
            }
            return Outcome.DONE;
        }
    }

    record AwaitOnline(Address server) implements MemberStep {
        @Override
        public String describe() {
            return "Wait until " + server + " is ONLINE";
        }

        @Override
        public Outcome run(Context context) {
            Observation seen = context.observe(server);
            Answer member = seen.requireAnswer(server);
            if (!member.isActive()) {
                try (Session session = context.open(server)) {
                    throw ClusterException.refused(
                            server + " left the group while it recovered. " + Replication.lastErrors(session));
                }
            }
            Group group = seen.requireGroup(member.groupName());
            boolean online = group.members().stream()
                    .allMatch(other -> other.peer(server)
                            .filter(peer -> peer.state() == MemberState.ONLINE)
                            .isPresent());
            if (!online) {
                GtidSet applied = member.transactions().executed();
                return Outcome.waiting(
                        "Distributed recovery in progress",
                        Json.object()
                                .put("transactionsApplied", applied.size())
                                .put(
                                        "transactionsBehind",
                                        group.executed().minus(applied).size()));
            }
            // An expelled member turns this on, and nothing else turns it off again.
            return context.on(server, session -> session.execute("SET GLOBAL offline_mode = OFF"));
        }

        @Override
        public Duration patience() {
            return Duration.ofMinutes(10);
        }
    }

    record CatchUp(Address server) implements MemberStep {
        @Override
        public String describe() {
            return "Wait until " + server + " has applied the group's transactions";
        }

        @Override
        public Outcome run(Context context) {
            GtidSet wanted = context.observe(server).requireGroup().executed();
            try (Session session = context.open(server)) {
                return session.awaitApplied(wanted, Duration.ofSeconds(10))
                        ? Outcome.DONE
                        : Outcome.waiting(
                                server + " has applied " + session.executed().size() + " transactions, and lags");
            }
        }

        @Override
        public Duration patience() {
            return Duration.ofMinutes(1);
        }
    }

    /** The server keeps its data, and stays read-only. */
    record Leave(Address server) implements MemberStep {
        @Override
        public String describe() {
            return "Take " + server + " out of the group, and clear its replication settings and accounts";
        }

        @Override
        public Outcome run(Context context) {
            return context.on(server, session -> {
                Replication.stop(session);
                Variables.persist(session, Map.of("group_replication_start_on_boot", "OFF"));
                Variables.persist(session, Map.of("super_read_only", "ON"));
                Variables.forget(
                        session,
                        List.of(
                                "group_replication_group_name",
                                "group_replication_group_seeds",
                                "group_replication_local_address"));
                session.locally(() -> RecoveryAccounts.on(session).forEach(account -> account.drop(session)));
                Replication.dropChannel(session, Replication.RECOVERY);
                if (session.executed().contains(Replication.received(session))) {
                    Replication.dropChannel(session, Replication.APPLIER);
                }
            });
        }
    }
}
