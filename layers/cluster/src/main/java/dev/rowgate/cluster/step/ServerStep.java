package dev.rowgate.cluster.step;

import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.model.Secret;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;
import dev.rowgate.cluster.observe.Observation;
import dev.rowgate.cluster.server.Account;
import dev.rowgate.cluster.server.CloneStatus;
import dev.rowgate.cluster.server.RecoveryAccounts;
import dev.rowgate.cluster.server.Replication;
import dev.rowgate.cluster.server.ServerException;
import dev.rowgate.cluster.server.Session;
import dev.rowgate.cluster.server.Variables;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Steps that concern one server and not its group. */
public sealed interface ServerStep extends Step {
    record InstallPlugins(Address server) implements ServerStep {
        private static final Map<String, String> LIBRARIES =
                Map.of("group_replication", "group_replication.so", "clone", "mysql_clone.so");

        public static boolean isNeeded(Answer server) {
            return !server.variables().has("group_replication_group_name")
                    || !server.variables().has("clone_valid_donor_list");
        }

        @Override
        public String describe() {
            return "Install the Group Replication and clone plugins on " + server;
        }

        @Override
        public Outcome run(Context context) {
            return context.on(server, InstallPlugins::whereMissing);
        }

        static void whereMissing(Session session) {
            List<String> installed = session.column("SELECT plugin_name FROM information_schema.plugins");
            LIBRARIES.forEach((name, library) -> {
                if (!installed.contains(name)) {
                    session.locally(() -> session.execute("INSTALL PLUGIN " + name + " SONAME ?", library));
                }
            });
        }
    }

    record Persist(Address server, Map<String, String> settings) implements ServerStep {
        @Override
        public String describe() {
            return "Set and persist on " + server + ": " + Words.list(settings.entrySet());
        }

        @Override
        public Outcome run(Context context) {
            return context.on(server, session -> Variables.persist(session, settings));
        }
    }

    record PersistForNextStart(Address server, Map<String, String> settings) implements ServerStep {
        @Override
        public String describe() {
            return "Persist for the next start of " + server + ": " + Words.list(settings.entrySet());
        }

        @Override
        public Outcome run(Context context) {
            return context.on(server, session -> Variables.persistForNextStart(session, settings));
        }
    }

    /** {@code startedAt} is when the server's present run began, which tells whether the restart has happened. */
    record Restart(Address server, long startedAt, Map<String, String> expected) implements ServerStep {
        /** In seconds of the server's own clock, give or take one. */
        public static long startOf(Session server) {
            return Long.parseLong(server.value("SELECT UNIX_TIMESTAMP() - CAST(variable_value AS SIGNED)"
                    + " FROM performance_schema.global_status WHERE variable_name = 'Uptime'"));
        }

        @Override
        public String describe() {
            return "Restart " + server;
        }

        @Override
        public Outcome run(Context context) {
            try (Session session = context.open(server)) {
                Variables now = Variables.read(session);
                if (expected.entrySet().stream().allMatch(wanted -> now.is(wanted.getKey(), wanted.getValue()))) {
                    return Outcome.DONE;
                }
                if (startOf(session) > startedAt + 1) {
                    throw ClusterException.refused(
                            server + " restarted without its persisted settings. Was it started with --no-defaults?");
                }
                session.execute("RESTART");
                return Outcome.waiting(server + " is restarting");
            }
        }

        @Override
        public Duration patience() {
            return Duration.ofMinutes(10);
        }
    }

    /**
     * Replaces a server's data with a member's. The statement is started and then left to the server, so a clone can
     * outlast any number of workers.
     *
     * @param earlierClone when the server's latest clone began, as of planning; any other is this step's own
     * @param expendable the transactions that the server held then, and that it was agreed to overwrite
     * @param expendableSchemas likewise
     */
    record Clone(Address server, String earlierClone, GtidSet expendable, List<String> expendableSchemas)
            implements ServerStep {
        private static final int ALREADY_CLONING = 3634;
        private static final int CANNOT_RESTART = 3707;

        public static Clone over(Answer server) {
            return new Clone(server.address(), server.lastClone().began(), server.held(), server.schemas());
        }

        @Override
        public String describe() {
            return "Clone a member onto " + server + ", which then restarts";
        }

        @Override
        public Outcome run(Context context) {
            CloneStatus status;
            try (Session session = context.open(server)) {
                // A clone brings the donor's list of installed plugins, which lacks those that its option file loads.
                InstallPlugins.whereMissing(session);
                status = CloneStatus.read(session);
                if (status.hasFailed()) {
                    session.execute("SET GLOBAL super_read_only = ON");
                }
            }
            if (status.began().equals(earlierClone)) {
                start(context);
                return Outcome.waiting("The clone is starting");
            }
            if (status.hasFailed()) {
                throw ClusterException.refused("The clone onto " + server + " failed: " + status.error());
            }
            return status.isFinished() ? Outcome.DONE : Outcome.waiting("Cloning in progress", status.toJson());
        }

        /** The restart at the end applies the redo log, and reports nothing meanwhile. */
        @Override
        public Duration patience() {
            return Duration.ofMinutes(15);
        }

        private void start(Context context) {
            Observation seen = context.observe(server);
            Group group = seen.requireGroup();
            Answer target = seen.requireAnswer(server);
            if (target.isActive()
                    || !expendable.union(group.held()).contains(target.held())
                    || !expendableSchemas.containsAll(target.schemas())) {
                throw ClusterException.refused(
                        server + " has changed since the clone was planned. Nothing was overwritten.");
            }
            Account account = seen.requireCluster().recoveryAccountFor(target.serverId());
            Secret password = Secret.random();
            context.write(group, primary -> RecoveryAccounts.renew(primary, account, password));
            Address donor = group.donor().address();
            boolean plain = group.primary().variables().is("group_replication_ssl_mode", "DISABLED");
            try (Session session = context.open(server)) {
                context.lockCheck().run();
                // The relay log outlives a clone, and would be applied on top of it.
                Replication.dropChannel(session, Replication.APPLIER);
                session.execute("SET GLOBAL clone_valid_donor_list = ?", donor);
                session.execute("SET GLOBAL read_only = ON, GLOBAL super_read_only = OFF");
                session.withPatience(Duration.ofSeconds(1))
                        .execute(
                                "CLONE INSTANCE FROM ?@?:? IDENTIFIED BY ?" + (plain ? "" : " REQUIRE SSL"),
                                account.user(),
                                donor.host(),
                                donor.port(),
                                password);
            } catch (ServerException e) {
                if (!e.isConnectionLost() && e.code() != ALREADY_CLONING && e.code() != CANNOT_RESTART) {
                    context.on(server, session -> session.execute("SET GLOBAL super_read_only = ON"));
                    throw e;
                }
            }
        }
    }
}
