package dev.rowgate.aws.testing;

import static org.awaitility.Awaitility.await;

import dev.rowgate.core.json.Json;
import dev.rowgate.lambda.aws.AwsSettings;
import dev.rowgate.sandbox.ChildProcess;
import dev.rowgate.sandbox.Commands;
import dev.rowgate.sandbox.MysqlServer;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.localstack.LocalStackContainer;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.awscore.client.builder.AwsClientBuilder;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.model.AttributeDefinition;
import software.amazon.awssdk.services.dynamodb.model.KeySchemaElement;
import software.amazon.awssdk.services.ec2.Ec2Client;
import software.amazon.awssdk.services.ec2.model.Tag;
import software.amazon.awssdk.services.ec2.model.TagSpecification;
import software.amazon.awssdk.services.secretsmanager.SecretsManagerClient;

/** AWS for the tests: LocalStack where Docker runs, and moto otherwise. */
public record Emulator(URI endpoint, SecretsManagerClient secrets, DynamoDbClient dynamo, Ec2Client ec2) {
    private static Emulator running;

    public static synchronized Emulator get() {
        if (running == null) {
            URI endpoint = hasDocker() ? startLocalStack() : startMoto();
            Emulator started = new Emulator(
                    endpoint,
                    at(endpoint, SecretsManagerClient.builder()).build(),
                    at(endpoint, DynamoDbClient.builder()).build(),
                    at(endpoint, Ec2Client.builder()).build());
            await().atMost(Duration.ofMinutes(2)).ignoreExceptions().until(() -> started.secrets.listSecrets() != null);
            running = started;
        }
        return running;
    }

    public static <B extends AwsClientBuilder<B, ?>> B at(URI endpoint, B builder) {
        return builder.endpointOverride(endpoint)
                .region(Region.US_EAST_1)
                .credentialsProvider(() -> AwsBasicCredentials.create("test", "test"));
    }

    public static String account(String user, String password) {
        return Json.object().put("username", user).put("password", password).toString();
    }

    /** Returns its ARN. */
    public String secret(String value) {
        return secrets.createSecret(
                        secret -> secret.name("test-" + UUID.randomUUID()).secretString(value))
                .arn();
    }

    public String valueOf(String arn) {
        return secrets.getSecretValue(secret -> secret.secretId(arn).versionStage("AWSCURRENT"))
                .secretString();
    }

    /** A new table with the keys that the stack gives the journal. */
    public String journalTable() {
        String name = "journal-" + UUID.randomUUID();
        var wanted = Synthesis.standard().resource("ClusterJournal").get("Properties");
        dynamo.createTable(table -> table.tableName(name)
                .billingMode(wanted.get("BillingMode").asText())
                .keySchema(wanted.get("KeySchema")
                        .valueStream()
                        .map(key -> KeySchemaElement.builder()
                                .attributeName(key.get("AttributeName").asText())
                                .keyType(key.get("KeyType").asText())
                                .build())
                        .toList())
                .attributeDefinitions(wanted.get("AttributeDefinitions")
                        .valueStream()
                        .map(key -> AttributeDefinition.builder()
                                .attributeName(key.get("AttributeName").asText())
                                .attributeType(key.get("AttributeType").asText())
                                .build())
                        .toList()));
        return name;
    }

    /** Returns the id of a running instance. With no addresses it is tagged as a Router is. */
    public String instance(String deployment, String... member) {
        List<Tag> tags = new ArrayList<>(List.of(tag(AwsSettings.DEPLOYMENT_TAG, deployment)));
        List.of(member).forEach(address -> tags.add(tag(AwsSettings.MEMBER_TAG, address)));
        return ec2.runInstances(run -> run.imageId("ami-12345678")
                        .minCount(1)
                        .maxCount(1)
                        .tagSpecifications(TagSpecification.builder()
                                .resourceType("instance")
                                .tags(tags)
                                .build()))
                .instances()
                .get(0)
                .instanceId();
    }

    private static Tag tag(String key, String value) {
        return Tag.builder().key(key).value(value).build();
    }

    private static boolean hasDocker() {
        return (System.getenv("DOCKER_HOST") != null || Files.exists(Path.of("/var/run/docker.sock")))
                && DockerClientFactory.instance().isDockerAvailable();
    }

    /** Testcontainers removes it when the JVM ends. */
    private static URI startLocalStack() {
        LocalStackContainer container =
                new LocalStackContainer("localstack/localstack:4.9").withServices("secretsmanager", "dynamodb", "ec2");
        container.start();
        return container.getEndpoint();
    }

    private static URI startMoto() {
        int port = MysqlServer.freePort();
        List<String> command = Commands.with(Tools.python(), "-m", "moto.server", "-H", "127.0.0.1", "-p", "" + port);
        Path target = Synthesis.MODULE.resolve("target");
        ChildProcess server = new ChildProcess(command, target.resolve("moto.log"), target.resolve("moto.pid"));
        server.start();
        Runtime.getRuntime().addShutdownHook(new Thread(server::kill));
        return URI.create("http://127.0.0.1:" + port);
    }
}
