package dev.rowgate.core.identity;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;

/**
 * A user as stored.
 *
 * @param epoch is in every token of the user and changes with the password, which ends those tokens
 */
public record User(
        String name, String id, ScramVerifier verifier, String epoch, List<String> permissions, JsonNode claims) {
    public static User create(String name, ScramVerifier verifier, List<String> permissions, JsonNode claims) {
        return new User(name, UUID.randomUUID().toString(), verifier, Crypto.randomSecret(8), permissions, claims);
    }

    public static String normalize(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    public User withPassword(ScramVerifier changed) {
        return new User(name, id, changed, Crypto.randomSecret(8), permissions, claims);
    }

    public User withAccess(List<String> newPermissions, JsonNode newClaims) {
        return new User(name, id, verifier, epoch, newPermissions, newClaims);
    }

    public Caller asCaller(Optional<Token> token) {
        return new Caller(name, id, permissions, claims, token);
    }
}
