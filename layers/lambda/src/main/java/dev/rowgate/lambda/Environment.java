package dev.rowgate.lambda;

import dev.rowgate.lambda.aws.ManagedSecrets;
import dev.rowgate.lambda.aws.SecretCache;
import java.nio.file.Path;
import java.time.Clock;
import java.util.function.Consumer;

/** Everything that a function takes from outside itself. {@code log} gets one line of JSON at a time. */
public record Environment(Settings settings, Secrets secrets, Consumer<String> log, Clock clock) {
    /** The environment that the Lambda runtime provides. */
    @SuppressWarnings("SystemOut") // Lambda sends standard output to CloudWatch Logs.
    public static Environment ofProcess() {
        Settings settings = new Settings(System.getenv());
        Secrets secrets = settings.get(Settings.SECRETS_FILE)
                .map(file -> SecretsFile.read(Path.of(file)))
                .orElseGet(() -> new ManagedSecrets(settings, new SecretCache(Clock.systemUTC())));
        return new Environment(settings, secrets, System.out::println, Clock.systemUTC());
    }
}
