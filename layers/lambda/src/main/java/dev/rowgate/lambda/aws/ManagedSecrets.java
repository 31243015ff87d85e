package dev.rowgate.lambda.aws;

import dev.rowgate.core.db.Database;
import dev.rowgate.lambda.Secrets;
import dev.rowgate.lambda.Settings;

/** The secrets in Secrets Manager that the settings name. A function is given only those that it uses. */
public record ManagedSecrets(Settings settings, SecretCache cache) implements Secrets {
    @Override
    public Database.Credentials database() {
        return cache.credentials(settings.require(AwsSettings.DATA_SECRET));
    }

    @Override
    public String signingKey() {
        return cache.text(settings.require(AwsSettings.SIGNING_SECRET));
    }

    @Override
    public String administratorPassword() {
        return cache.text(settings.require(AwsSettings.FIRST_USER_SECRET));
    }
}
