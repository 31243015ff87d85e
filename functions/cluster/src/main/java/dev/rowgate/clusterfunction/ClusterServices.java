package dev.rowgate.clusterfunction;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.cluster.ClusterAdmin;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.model.Platform;
import dev.rowgate.cluster.server.Connector;
import dev.rowgate.cluster.server.Credentials;
import dev.rowgate.cluster.store.FileStore;
import dev.rowgate.clusterfunction.aws.AwsCluster;
import dev.rowgate.lambda.Environment;
import dev.rowgate.lambda.Settings;
import dev.rowgate.lambda.aws.AwsSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the three cluster handlers work with.
 *
 * @param startWorker has {@link WorkerFunction} invoked, and does not wait for it
 */
public record ClusterServices(ClusterAdmin admin, Runnable startWorker) {
    /** The servers, as host:port separated by commas. Without it there is no cluster to manage. */
    public static final String SERVERS = "ROWGATE_CLUSTER_SERVERS";
    /** The folder for the lock and the journal. */
    public static final String JOURNAL = "ROWGATE_CLUSTER_JOURNAL";
    /** JSON with the {@code user} and {@code password} of the cluster administrator. */
    public static final String ACCOUNT_FILE = "ROWGATE_CLUSTER_ACCOUNT_FILE";

    /** From a function's settings. Outside AWS there is no platform to ask, so no server is ever known to be down. */
    public static Optional<ClusterServices> of(Environment environment) {
        Settings settings = environment.settings();
        if (settings.get(AwsSettings.JOURNAL_TABLE).isPresent()) {
            return AwsCluster.of(environment)
                    .map(cluster -> new ClusterServices(cluster.admin(), AwsCluster.workerStarter(settings)));
        }
        return settings.get(SERVERS).map(list -> {
            Map<Address, Platform.Power> servers = Stream.of(list.split(","))
                    .collect(Collectors.toMap(Address::parse, any -> Platform.Power.MAYBE_RUNNING));
            ClusterAdmin admin = new ClusterAdmin(
                    new Connector(account(Path.of(settings.require(ACCOUNT_FILE)))),
                    () -> servers,
                    new FileStore(Path.of(settings.require(JOURNAL))),
                    environment.clock());
            // The next check finds the operation and asks again, so whoever invokes that also invokes the worker.
            return new ClusterServices(admin, () -> {});
        });
    }

    static ClusterServices required(Environment environment) {
        return of(environment).orElseThrow(() -> new IllegalStateException(SERVERS + " is not set"));
    }

    private static Credentials account(Path file) {
        try {
            JsonNode account = Json.parseObject(Files.readString(file));
            return Credentials.of(
                    account.path("user").asText(), account.path("password").asText());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
