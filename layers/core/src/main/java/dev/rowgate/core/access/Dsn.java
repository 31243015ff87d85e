package dev.rowgate.core.access;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.core.catalog.SystemSchemas;
import dev.rowgate.core.db.ServerAddress;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.json.Json;
import java.util.regex.Pattern;

/**
 * A data source name: a schema on Rowgate's own database, or with a host, on another MySQL.
 *
 * @param sealedPassword encrypted, or empty
 * @param schema kept for Ego's clients, as is {@code rowId}. In MySQL the database is the schema.
 */
public record Dsn(
        String name,
        String id,
        String database,
        String host,
        int port,
        String user,
        String sealedPassword,
        String schema,
        boolean secured,
        boolean restricted,
        boolean rowId) {
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.-]{0,63}");
    private static final int LOWEST_PORT = 80;

    public boolean isRemote() {
        return !host.isEmpty();
    }

    public ServerAddress address() {
        return new ServerAddress(host, port, secured ? ServerAddress.Tls.REQUIRED : ServerAddress.Tls.PREFERRED);
    }

    Dsn with(String newSealedPassword, boolean newSecured, boolean newRestricted) {
        return new Dsn(
                name, id, database, host, port, user, newSealedPassword, schema, newSecured, newRestricted, rowId);
    }

    void check() {
        if (!NAME.matcher(name).matches()) {
            throw Failure.invalid("invalid data source name: " + Failure.excerpt(name)
                    + " (use up to 64 letters, digits, _, . and -)");
        }
        SystemSchemas.checkServable(database);
        if (isRemote() && address().port() < LOWEST_PORT) {
            throw Failure.invalid("invalid port: " + port + " (it must be " + LOWEST_PORT + " or more)");
        } else if (isRemote() && user.isEmpty()) {
            throw Failure.invalid("a data source with a host needs a user");
        } else if ((user + schema).chars().anyMatch(Character::isISOControl) || (user + schema).length() > 200) {
            throw Failure.invalid("invalid user or schema: it is too long, or holds a control character");
        }
    }

    JsonNode toStored() {
        return Json.object()
                .put("name", name)
                .put("id", id)
                .put("database", database)
                .put("host", host)
                .put("port", port)
                .put("user", user)
                .put("sealedPassword", sealedPassword)
                .put("schema", schema)
                .put("secured", secured)
                .put("restricted", restricted)
                .put("rowId", rowId);
    }

    static Dsn fromStored(JsonNode json) {
        return new Dsn(
                json.path("name").asText(),
                json.path("id").asText(),
                json.path("database").asText(),
                json.path("host").asText(),
                json.path("port").asInt(),
                json.path("user").asText(),
                json.path("sealedPassword").asText(),
                json.path("schema").asText(),
                json.path("secured").asBoolean(),
                json.path("restricted").asBoolean(true),
                json.path("rowId").asBoolean());
    }
}
