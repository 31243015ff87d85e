package dev.rowgate.clusterfunction.aws;

import dev.rowgate.cluster.ClusterAdmin;
import dev.rowgate.cluster.model.Platform;
import dev.rowgate.cluster.model.Secret;
import dev.rowgate.cluster.server.Connector;
import dev.rowgate.cluster.server.Credentials;
import dev.rowgate.cluster.store.Store;
import dev.rowgate.core.db.Database;
import dev.rowgate.lambda.Environment;
import dev.rowgate.lambda.Settings;
import dev.rowgate.lambda.aws.AwsSettings;
import dev.rowgate.lambda.aws.Clients;
import dev.rowgate.lambda.aws.SecretCache;
import java.util.Optional;
import java.util.function.Supplier;
import software.amazon.awssdk.core.SdkBytes;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.ec2.Ec2Client;
import software.amazon.awssdk.services.lambda.LambdaClient;
import software.amazon.awssdk.services.lambda.model.InvocationType;

/** A deployment's cluster, as its functions reach it. Making one calls nothing, so a snapshot may hold it. */
public record AwsCluster(ClusterAdmin admin, Connector connector, Platform platform, Store store) {
    private static final System.Logger LOG = System.getLogger(AwsCluster.class.getName());

    /** Empty in a deployment over an existing database. */
    public static Optional<AwsCluster> of(Environment environment) {
        Settings settings = environment.settings();
        return settings.get(AwsSettings.JOURNAL_TABLE).map(table -> {
            Connector connector = new Connector(new Administrator(
                    new SecretCache(environment.clock()).credentials(settings.require(AwsSettings.CLUSTER_SECRET))));
            Platform platform = new Ec2Platform(Clients.lazy(Ec2Client::builder), settings.serverId());
            Store store = new DynamoStore(Clients.lazy(DynamoDbClient::builder), table);
            return new AwsCluster(
                    new ClusterAdmin(connector, platform, store, environment.clock()), connector, platform, store);
        });
    }

    /** The worker has no such setting, and leaves unfinished work to the next check, so that it cannot loop. */
    public static Runnable workerStarter(Settings settings) {
        Supplier<LambdaClient> lambda = Clients.lazy(LambdaClient::builder);
        return () -> settings.get(AwsSettings.WORKER).ifPresent(worker -> {
            try {
                lambda.get()
                        .invoke(call -> call.functionName(worker)
                                .invocationType(InvocationType.EVENT)
                                .payload(SdkBytes.fromUtf8String("{}")));
            } catch (SdkException e) {
                // The operation is in the journal, so its caller must not be told that it failed.
                LOG.log(System.Logger.Level.WARNING, "The worker was not started; the next check tries again", e);
            }
        });
    }

    private record Administrator(Database.Credentials secret) implements Credentials {
        @Override
        public String user() {
            return secret.current().user();
        }

        @Override
        public Secret password() {
            return new Secret(secret.current().password());
        }

        @Override
        public void refresh() {
            secret.renewed();
        }
    }
}
