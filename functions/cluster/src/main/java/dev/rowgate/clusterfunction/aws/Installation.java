package dev.rowgate.clusterfunction.aws;

import com.amazonaws.services.lambda.runtime.Context;
import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.cluster.Formation;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.model.Secret;
import dev.rowgate.cluster.server.Privileges;
import dev.rowgate.cluster.server.ServerException;
import dev.rowgate.cluster.server.Session;
import dev.rowgate.clusterfunction.TaskLog;
import dev.rowgate.core.db.Account;
import dev.rowgate.core.db.Database;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.db.ServerAddress;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.setup.Installer;
import dev.rowgate.lambda.Environment;
import dev.rowgate.lambda.aws.AwsSettings;
import dev.rowgate.lambda.aws.SecretCache;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Forms the cluster that a deployment asks for, and makes its database ready. Every step is harmless to repeat. */
record Installation(Environment environment, JsonNode event, Context context) {
    private static final Duration WORK = Duration.ofMinutes(2);
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** Returns false if there is more to do, or something to wait for. */
    boolean advance(Optional<AwsCluster> cluster) {
        if (cluster.isEmpty()) {
            migrate(environment.settings().databaseAddress());
            return true;
        }
        try {
            return form(cluster.get()) && prepare(cluster.get());
        } catch (ServerException e) {
            return waitIf(e.isWorthRetrying(), e);
        } catch (ClusterException e) {
            return waitIf(e.kind() == ClusterException.Kind.UNAVAILABLE, e);
        } catch (Failure e) {
            return waitIf(e.kind() == Failure.Kind.UNAVAILABLE, e);
        }
    }

    private boolean form(AwsCluster cluster) {
        List<Address> members = property("Members")
                .valueStream()
                .map(member -> Address.parse(member.asText()))
                .toList();
        String attempt = "deployment " + event.required("RequestId").asText();
        if (cluster.admin().converge(new Formation("rowgate", members, attempt))) {
            return true;
        }
        note(cluster.admin()
                .work(WORK)
                .map(operation -> operation.title() + ": " + operation.run().state())
                .orElse("Waiting for the servers to answer, or for another operation to end."));
        return false;
    }

    private boolean prepare(AwsCluster cluster) {
        Roster roster = Roster.of(cluster.admin());
        for (Address member : roster.online()) {
            try (Session server = cluster.connector().open(member, PATIENCE)) {
                server.execute(
                        "SET PERSIST max_connections = ?",
                        property("MaxConnections").asInt());
            }
        }
        Account data = environment.secrets().database().renewed();
        Account router = new SecretCache(environment.clock())
                .credentials(environment.settings().require(AwsSettings.ROUTER_SECRET))
                .current();
        try (Session primary = cluster.connector().open(roster.primary(), PATIENCE)) {
            // Restored data bring other passwords with them. From then on, only rotation may set one.
            if (event.required("RequestType").asText().equals("Create")) {
                for (Account account : List.of(data, router)) {
                    named(account).setPassword(primary, new Secret(account.password()));
                    primary.execute("ALTER USER ?@'%' DISCARD OLD PASSWORD", account.user());
                }
            }
            named(router).grant(primary, Privileges.ROUTER);
            // A Router bootstraps under its own account here, and records its default options as it does.
            for (String table : List.of("clusters", "v2_gr_clusters")) {
                primary.execute(
                        "GRANT UPDATE (router_options) ON mysql_innodb_cluster_metadata." + table + " TO ?@'%'",
                        router.user());
            }
        }
        ServerAddress primary =
                new ServerAddress(roster.primary().host(), roster.primary().port(), ServerAddress.Tls.REQUIRED);
        Account administrator = new Account(
                cluster.connector().credentials().user(),
                cluster.connector().credentials().password().reveal());
        try (Database database = new Database(primary, () -> administrator, 1)) {
            Installer.createDataAccount(database, data, Deadline.after(PATIENCE));
            Installer.createDatabase(database, environment.settings().defaultDatabase(), Deadline.after(PATIENCE));
        }
        migrate(primary);
        return true;
    }

    private void migrate(ServerAddress server) {
        try (Database database = new Database(server, environment.secrets().database(), 1)) {
            Installer.install(database, environment.secrets().administratorPassword(), Deadline.after(WORK));
        }
        note("The database is ready.");
    }

    private boolean waitIf(boolean mayPass, RuntimeException trouble) {
        if (!mayPass) {
            throw trouble;
        }
        note("Trying again: " + trouble.getMessage());
        return false;
    }

    private JsonNode property(String name) {
        return event.required("ResourceProperties").required(name);
    }

    private void note(String text) {
        new TaskLog(environment)
                .write(context, "log.cluster.setup", Json.object().put("text", text));
    }

    private static dev.rowgate.cluster.server.Account named(Account account) {
        return new dev.rowgate.cluster.server.Account(account.user(), "%");
    }
}
