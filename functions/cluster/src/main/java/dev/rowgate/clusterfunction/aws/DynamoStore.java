package dev.rowgate.clusterfunction.aws;

import static java.util.Objects.requireNonNull;
import static software.amazon.awssdk.services.dynamodb.model.AttributeValue.fromN;
import static software.amazon.awssdk.services.dynamodb.model.AttributeValue.fromS;

import dev.rowgate.cluster.store.Store;
import dev.rowgate.core.identity.Crypto;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;
import software.amazon.awssdk.services.dynamodb.model.ConditionalCheckFailedException;

/** The lock and the journal in DynamoDB: one partition, with an item for each document. */
public record DynamoStore(Supplier<DynamoDbClient> client, String table) implements Store {
    private static final AttributeValue PARTITION = fromS("rowgate");

    @Override
    public Optional<Document> read(String key) {
        Map<String, AttributeValue> item = client.get()
                .getItem(get -> get.tableName(table).key(keyOf(key)).consistentRead(true))
                .item();
        return Optional.ofNullable(item.get("version"))
                .map(version -> new Document(requireNonNull(item.get("text")).s(), Long.parseLong(version.n())));
    }

    /** The SDK repeats a write whose reply was lost. Its token keeps the repeat from losing to the first attempt. */
    @Override
    public boolean write(String key, String text, long expectedVersion) {
        AttributeValue token = fromS(Crypto.randomSecret(16));
        Map<String, AttributeValue> item = Map.of(
                "cluster", PARTITION,
                "key", fromS(key),
                "text", fromS(text),
                "version", fromN(Long.toString(expectedVersion + 1)),
                "token", token);
        String unchanged =
                expectedVersion == ABSENT ? "attribute_not_exists(#version) OR #version = :seen" : "#version = :seen";
        try {
            client.get()
                    .putItem(put -> put.tableName(table)
                            .item(item)
                            .conditionExpression(unchanged + " OR #token = :token")
                            .expressionAttributeNames(Map.of("#version", "version", "#token", "token"))
                            .expressionAttributeValues(
                                    Map.of(":seen", fromN(Long.toString(expectedVersion)), ":token", token)));
            return true;
        } catch (ConditionalCheckFailedException e) {
            return false;
        }
    }

    @Override
    public List<String> keys(String prefix) {
        return client
                .get()
                .queryPaginator(query -> query.tableName(table)
                        .consistentRead(true)
                        .keyConditionExpression("#cluster = :cluster")
                        .projectionExpression("#key")
                        .expressionAttributeNames(Map.of("#cluster", "cluster", "#key", "key"))
                        .expressionAttributeValues(Map.of(":cluster", PARTITION)))
                .items()
                .stream()
                .map(item -> requireNonNull(item.get("key")).s())
                .filter(key -> key.startsWith(prefix))
                .toList();
    }

    @Override
    public void delete(String key) {
        client.get().deleteItem(delete -> delete.tableName(table).key(keyOf(key)));
    }

    private static Map<String, AttributeValue> keyOf(String key) {
        return Map.of("cluster", PARTITION, "key", fromS(key));
    }
}
