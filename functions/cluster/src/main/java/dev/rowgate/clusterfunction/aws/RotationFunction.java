package dev.rowgate.clusterfunction.aws;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.clusterfunction.TaskLog;
import dev.rowgate.core.db.Account;
import dev.rowgate.core.identity.Crypto;
import dev.rowgate.lambda.Environment;
import dev.rowgate.lambda.aws.AwsSettings;
import dev.rowgate.lambda.aws.Clients;
import dev.rowgate.lambda.aws.SecretCache;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import software.amazon.awssdk.services.secretsmanager.SecretsManagerClient;
import software.amazon.awssdk.services.secretsmanager.model.GetSecretValueResponse;
import software.amazon.awssdk.services.secretsmanager.model.ResourceNotFoundException;

/** The four steps in which Secrets Manager rotates a MySQL account's password. Any of them may be repeated. */
public final class RotationFunction implements RequestHandler<Map<String, Object>, Map<String, Object>> {
    private static final String CURRENT = "AWSCURRENT";
    private static final String PENDING = "AWSPENDING";
    private static final Duration ROUTERS_RENEWED = Duration.ofDays(AwsSettings.ROUTER_LIFETIME_DAYS + 1L);

    private final Environment environment = Environment.ofProcess();
    private final DualPasswords passwords =
            new DualPasswords(AwsCluster.of(environment).orElseThrow());
    private final Supplier<SecretsManagerClient> secrets = Clients.lazy(SecretsManagerClient::builder);

    @Override
    public Map<String, Object> handleRequest(Map<String, Object> payload, Context context) {
        JsonNode event = Json.tree(payload);
        String arn = event.required("SecretId").asText();
        String version = event.required("ClientRequestToken").asText();
        String step = event.required("Step").asText();
        Map<String, List<String>> stages =
                secrets.get().describeSecret(secret -> secret.secretId(arn)).versionIdsToStages();
        List<String> own = stages.getOrDefault(version, List.of());
        if (!own.contains(CURRENT)) {
            GetSecretValueResponse current =
                    secrets.get().getSecretValue(secret -> secret.secretId(arn).versionStage(CURRENT));
            Optional<Account> pending = own.contains(PENDING) ? value(arn, version) : Optional.empty();
            if (!step.equals("createSecret")) {
                use(step, current, version, pending.orElseThrow(() -> refusal(version + " is not pending")));
            } else if (pending.isEmpty()) {
                create(current, version, stages.values().stream().anyMatch(each -> each.contains("AWSPREVIOUS")));
            }
        }
        return new TaskLog(environment)
                .write(
                        context,
                        "log.cluster.rotation",
                        Json.object().put("secret", arn).put("step", step));
    }

    private void create(GetSecretValueResponse current, String version, boolean rotatedBefore) {
        Instant safeFrom = current.createdDate().plus(ROUTERS_RENEWED);
        if (rotatedBefore
                && current.arn().equals(environment.settings().require(AwsSettings.ROUTER_SECRET))
                && environment.clock().instant().isBefore(safeFrom)) {
            throw refusal("until " + safeFrom + " a Router may still use the password that this would retire");
        }
        String value = Json.object()
                .put("username", SecretCache.account(current.secretString()).user())
                .put("password", Crypto.randomSecret(24))
                .toString();
        secrets.get()
                .putSecretValue(put -> put.secretId(current.arn())
                        .clientRequestToken(version)
                        .secretString(value)
                        .versionStages(PENDING));
    }

    private void use(String step, GetSecretValueResponse current, String version, Account pending) {
        Account account = SecretCache.account(current.secretString());
        if (!pending.user().equals(account.user())) {
            throw refusal("the pending version names another user");
        }
        switch (step) {
            case "setSecret" -> passwords.add(account, current.versionId(), pending, version);
            case "testSecret" -> passwords.verify(pending);
            case "finishSecret" ->
                secrets.get()
                        .updateSecretVersionStage(move -> move.secretId(current.arn())
                                .versionStage(CURRENT)
                                .moveToVersionId(version)
                                .removeFromVersionId(current.versionId()));
            default -> throw refusal("there is no step " + step);
        }
    }

    /** Secrets Manager labels a version before it has a value. */
    private Optional<Account> value(String arn, String version) {
        try {
            return Optional.ofNullable(secrets.get()
                            .getSecretValue(secret -> secret.secretId(arn).versionId(version))
                            .secretString())
                    .map(SecretCache::account);
        } catch (ResourceNotFoundException e) {
            return Optional.empty();
        }
    }

    private static ClusterException refusal(String reason) {
        return ClusterException.refused("The password is not rotated: " + reason + ".");
    }
}
