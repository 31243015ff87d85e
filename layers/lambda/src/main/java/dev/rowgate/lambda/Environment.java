package dev.rowgate.lambda;

import java.nio.file.Path;
import java.time.Clock;
import java.util.function.Consumer;

/** Everything that a function takes from outside itself. {@code log} gets one line of JSON at a time. */
public record Environment(Settings settings, Secrets secrets, Consumer<String> log, Clock clock) {
    /** The environment that the Lambda runtime provides. */
    @SuppressWarnings("SystemOut") // Lambda sends standard output to CloudWatch Logs.
    public static Environment ofProcess() {
        Settings settings = new Settings(System.getenv());
        Secrets secrets = SecretsFile.read(Path.of(settings.require(Settings.SECRETS_FILE)));
        return new Environment(settings, secrets, System.out::println, Clock.systemUTC());
    }
}
