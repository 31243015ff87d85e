package dev.rowgate.lambda.aws;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.core.db.Account;
import dev.rowgate.core.db.Database;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.json.Json;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.secretsmanager.SecretsManagerClient;

/** Reads Secrets Manager at first use and every few minutes after. While that fails, the last value serves. */
public final class SecretCache {
    private static final Duration LIFETIME = Duration.ofMinutes(5);

    private record Entry(String value, Instant staleAt) {}

    private final Supplier<SecretsManagerClient> client;
    private final Clock clock;
    private final Map<String, Entry> entries = new ConcurrentHashMap<>();

    public SecretCache(Clock clock) {
        this(Clients.lazy(SecretsManagerClient::builder), clock);
    }

    public SecretCache(Supplier<SecretsManagerClient> client, Clock clock) {
        this.client = client;
        this.clock = clock;
    }

    public String text(String arn) {
        Entry entry = entries.get(arn);
        return entry != null && clock.instant().isBefore(entry.staleAt()) ? entry.value() : fetch(arn);
    }

    public Database.Credentials credentials(String arn) {
        return new Database.Credentials() {
            @Override
            public Account current() {
                return account(text(arn));
            }

            @Override
            public Account renewed() {
                return account(fetch(arn));
            }
        };
    }

    /** Reads the JSON that RDS also uses. No error repeats it, as a parser's would. */
    public static Account account(String secret) {
        JsonNode json;
        try {
            json = Json.parse(secret);
        } catch (UncheckedIOException | Failure unreadable) {
            json = Json.object();
        }
        if (!json.path("username").isTextual() || !json.path("password").isTextual()) {
            throw new IllegalStateException("A database secret must be JSON with \"username\" and \"password\"");
        }
        return new Account(json.path("username").asText(), json.path("password").asText());
    }

    private String fetch(String arn) {
        String value;
        try {
            value = client.get()
                    .getSecretValue(secret -> secret.secretId(arn).versionStage("AWSCURRENT"))
                    .secretString();
        } catch (SdkException e) {
            Entry last = entries.get(arn);
            if (last == null) {
                throw new Failure(Failure.Kind.UNAVAILABLE, "a secret cannot be read just now; try again", e);
            }
            value = last.value();
        }
        entries.put(arn, new Entry(value, clock.instant().plus(LIFETIME)));
        return value;
    }
}
