package dev.rowgate.aws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.rowgate.aws.testing.Emulator;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.Platform;
import dev.rowgate.cluster.model.Platform.Power;
import dev.rowgate.cluster.store.Store;
import dev.rowgate.clusterfunction.aws.DynamoStore;
import dev.rowgate.clusterfunction.aws.Ec2Platform;
import dev.rowgate.core.db.Account;
import dev.rowgate.core.db.Database;
import dev.rowgate.core.error.Failure;
import dev.rowgate.lambda.aws.SecretCache;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.model.PutItemRequest;
import software.amazon.awssdk.services.dynamodb.model.PutItemResponse;
import software.amazon.awssdk.services.secretsmanager.SecretsManagerClient;

/** The AWS adapters through the real SDK. Rotation also needs a cluster, and is in {@link DeploymentTest}. */
class AdaptersContractTest {
    private final Emulator aws = Emulator.get();
    private final AtomicReference<Instant> now = new AtomicReference<>(Instant.EPOCH);
    private final Clock clock = ((InstantSource) now::get).withZone(ZoneOffset.UTC);

    @Test
    void onlyAWriterThatSawTheLatestVersionWins() {
        Store store = new DynamoStore(aws::dynamo, aws.journalTable());

        assertThat(store.write("latest", "never", 1)).isFalse();
        assertThat(store.write("latest", "first \u00e4", Store.ABSENT)).isTrue();
        assertThat(store.write("latest", "rival", Store.ABSENT)).isFalse();
        assertThat(store.read("latest")).contains(new Store.Document("first \u00e4", 1));
        assertThat(store.write("latest", "second", 1)).isTrue();
        assertThat(store.write("latest", "stale", 1)).isFalse();
        assertThat(store.read("latest")).contains(new Store.Document("second", 2));
    }

    @Test
    void aWriteThatIsSentTwiceStillCountsOnce() {
        DynamoDbClient repeating = new DynamoDbClient() {
            @Override
            public PutItemResponse putItem(PutItemRequest request) {
                aws.dynamo().putItem(request);
                return aws.dynamo().putItem(request);
            }

            @Override
            public String serviceName() {
                return SERVICE_NAME;
            }

            @Override
            public void close() {}
        };
        String table = aws.journalTable();

        assertThat(new DynamoStore(() -> repeating, table).write("latest", "mine", Store.ABSENT))
                .isTrue();
        assertThat(new DynamoStore(aws::dynamo, table).version("latest")).isEqualTo(1);
    }

    @Test
    void keysAreListedInOrderAndDeleted() {
        Store store = new DynamoStore(aws::dynamo, aws.journalTable());
        List.of("operation-3", "latest", "operation-1", "operation-2").forEach(key -> store.overwrite(key, "text"));

        store.delete("operation-2");
        store.delete("operation-9");

        assertThat(store.keys("operation-")).containsExactly("operation-1", "operation-3");
        assertThat(store.read("operation-2")).isEmpty();
    }

    @Test
    void aMemberIsDownOnlyIfNoneOfItsInstancesRuns() {
        String deployment = UUID.randomUUID().toString();
        aws.instance(deployment, "running:3306");
        aws.instance(deployment);
        aws.instance("another deployment", "stopped:3306");
        String stopped = aws.instance(deployment, "stopped:3306");
        String before = aws.instance(deployment, "replaced:3306");
        aws.instance(deployment, "replaced:3306");
        String after = aws.instance(deployment, "replaced:3306");
        String gone = aws.instance(deployment, "gone:3306");
        aws.ec2().stopInstances(stop -> stop.instanceIds(stopped));
        aws.ec2().terminateInstances(end -> end.instanceIds(before, after, gone));
        Platform platform = new Ec2Platform(aws::ec2, deployment);

        assertThat(platform.servers())
                .containsOnly(
                        entry(Address.parse("running"), Power.MAYBE_RUNNING),
                        entry(Address.parse("replaced"), Power.MAYBE_RUNNING),
                        entry(Address.parse("stopped"), Power.DOWN),
                        entry(Address.parse("gone"), Power.DOWN));
        assertThat(platform.admits(Address.parse("stranger"))).isFalse();
    }

    @Test
    void aSecretIsReadAgainWhenItIsOldOrRefused() {
        String arn = aws.secret(Emulator.account("shop", "one"));
        Database.Credentials credentials = new SecretCache(aws::secrets, clock).credentials(arn);
        assertThat(credentials.current()).isEqualTo(new Account("shop", "one"));

        aws.secrets().putSecretValue(put -> put.secretId(arn).secretString(Emulator.account("shop", "two")));
        assertThat(credentials.current().password()).isEqualTo("one");
        assertThat(credentials.renewed().password()).isEqualTo("two");

        aws.secrets().putSecretValue(put -> put.secretId(arn).secretString(Emulator.account("shop", "three")));
        now.set(now.get().plus(Duration.ofMinutes(6)));
        assertThat(credentials.current().password()).isEqualTo("three");
    }

    @Test
    void theLastValueServesWhileSecretsManagerIsAway() {
        String arn = aws.secret("key");
        AtomicReference<SecretsManagerClient> client = new AtomicReference<>(aws.secrets());
        SecretCache cache = new SecretCache(client::get, clock);
        cache.text(arn);

        client.set(Emulator.at(URI.create("http://127.0.0.1:1"), SecretsManagerClient.builder())
                .build());
        now.set(now.get().plus(Duration.ofMinutes(6)));

        assertThat(cache.text(arn)).isEqualTo("key");
        assertThatThrownBy(() -> cache.text("never read"))
                .isInstanceOfSatisfying(
                        Failure.class, failure -> assertThat(failure.kind()).isEqualTo(Failure.Kind.UNAVAILABLE));
    }

    @Test
    void aMalformedSecretIsNotRepeatedInTheError() {
        Database.Credentials credentials = new SecretCache(aws::secrets, clock).credentials(aws.secret("hunter2"));

        assertThatThrownBy(credentials::current)
                .hasMessage("A database secret must be JSON with \"username\" and \"password\"")
                .hasNoCause();
    }
}
