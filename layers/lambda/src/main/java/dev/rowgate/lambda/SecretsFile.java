package dev.rowgate.lambda;

import dev.rowgate.core.db.Account;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.json.Members;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Secrets in a JSON file with {@code user}, {@code password}, {@code signingKey} and {@code administratorPassword}. */
final class SecretsFile {
    private SecretsFile() {}

    static Secrets read(Path file) {
        try {
            Members secrets = new Members(
                    Json.parseBody(Files.readAllBytes(file)),
                    "the secrets file",
                    "user",
                    "password",
                    "signingKey",
                    "administratorPassword");
            return new Secrets.Fixed(
                    new Account(
                            secrets.requiredText("user"),
                            secrets.text("password").orElse("")),
                    secrets.requiredText("signingKey"),
                    secrets.requiredText("administratorPassword"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
