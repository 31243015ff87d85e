package dev.rowgate.aws;

import dev.rowgate.core.json.Json;
import software.amazon.awscdk.RemovalPolicy;
import software.amazon.awscdk.services.secretsmanager.Secret;
import software.amazon.awscdk.services.secretsmanager.SecretStringGenerator;
import software.constructs.Construct;

/** Secrets Manager generates each value, so no template holds one. They outlive the stack, as the data do. */
public final class Secrets {
    private Secrets() {}

    public static Secret text(Construct scope, String id, String description, String whyNotRotated) {
        Secret secret = create(scope, id, description, SecretStringGenerator.builder());
        Grants.excuse(secret, "SMG4", whyNotRotated);
        return secret;
    }

    public static Secret account(Construct scope, String id, String user) {
        return create(
                scope,
                id,
                "The MySQL account " + user,
                SecretStringGenerator.builder()
                        .secretStringTemplate(
                                Json.object().put("username", user).toString())
                        .generateStringKey("password"));
    }

    private static Secret create(Construct scope, String id, String description, SecretStringGenerator.Builder value) {
        return Secret.Builder.create(scope, id)
                .description(description)
                .generateSecretString(
                        value.excludePunctuation(true).passwordLength(48).build())
                .removalPolicy(RemovalPolicy.RETAIN)
                .build();
    }
}
