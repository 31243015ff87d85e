package dev.rowgate.lambda;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowgate.core.db.ServerAddress;
import dev.rowgate.core.identity.OpenIdIssuer;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/** A function's environment variables. None holds a secret. */
public record Settings(Map<String, String> variables) {
    public static final String DB_HOST = "ROWGATE_DB_HOST";
    public static final String DB_PORT = "ROWGATE_DB_PORT";
    public static final String DB_READ_PORT = "ROWGATE_DB_READ_PORT";
    public static final String READ_FROM = "ROWGATE_READ_FROM";
    public static final String DB_TLS = "ROWGATE_DB_TLS";
    public static final String DB_CONNECTIONS = "ROWGATE_DB_CONNECTIONS";
    public static final String DATABASE = "ROWGATE_DATABASE";
    public static final String SERVER_ID = "ROWGATE_SERVER_ID";
    public static final String SERVER_NAME = "ROWGATE_SERVER_NAME";
    public static final String SECRETS_FILE = "ROWGATE_SECRETS_FILE";

    public static final String LOG_FILE = "ROWGATE_LOG_FILE";
    public static final String LOG_GROUP = "ROWGATE_LOG_GROUP";
    public static final String ASSETS = "ROWGATE_ASSETS";
    public static final String OIDC_ISSUER = "ROWGATE_OIDC_ISSUER";
    public static final String OIDC_AUDIENCE = "ROWGATE_OIDC_AUDIENCE";
    public static final String OIDC_ROLES_CLAIM = "ROWGATE_OIDC_ROLES_CLAIM";

    public Optional<String> get(String name) {
        return Optional.ofNullable(variables.get(name)).filter(value -> !value.isEmpty());
    }

    public String require(String name) {
        return get(name).orElseThrow(() -> new IllegalStateException(name + " is not set"));
    }

    public ServerAddress databaseAddress() {
        return new ServerAddress(
                require(DB_HOST),
                Integer.parseInt(get(DB_PORT).orElse("3306")),
                ServerAddress.Tls.valueOf(get(DB_TLS).orElse("REQUIRED")));
    }

    /** Router's read-only port, where there is one. */
    public Optional<ServerAddress> secondaryAddress() {
        ServerAddress primary = databaseAddress();
        return get(DB_READ_PORT).map(port -> new ServerAddress(primary.host(), Integer.parseInt(port), primary.tls()));
    }

    /** On Lambda an instance serves one request at a time, which needs one connection. */
    public int maxConnections() {
        return Integer.parseInt(get(DB_CONNECTIONS).orElse("1"));
    }

    /** The schema that {@code /tables} serves. */
    public String defaultDatabase() {
        return get(DATABASE).orElse("app");
    }

    /** The same in every function of a deployment, because Ego's clients take a new id for a restart. */
    public String serverId() {
        return get(SERVER_ID)
                .orElseGet(() ->
                        UUID.nameUUIDFromBytes(serverName().getBytes(UTF_8)).toString());
    }

    public Optional<OpenIdIssuer> outsideIssuer() {
        return get(OIDC_ISSUER)
                .map(issuer -> new OpenIdIssuer(issuer, get(OIDC_AUDIENCE).orElse(""), get(OIDC_ROLES_CLAIM)));
    }

    public String serverName() {
        return get(SERVER_NAME).orElse("rowgate");
    }
}
