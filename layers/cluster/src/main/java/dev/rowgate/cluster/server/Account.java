package dev.rowgate.cluster.server;

import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Secret;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A MySQL account. */
public record Account(String user, String host) {
    private static final String PART = "(?:'([^'\\p{Cntrl}]+)'|([^'@\\s\\p{Cntrl}]+))";
    private static final Pattern FORM = Pattern.compile(PART + "(?:@" + PART + ")?");

    /** Takes {@code user}, {@code user@host} or {@code 'user'@'host'}. */
    public static Account parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw ClusterException.invalid("An account is written as user, user@host or 'user'@'host'.");
        }
        String user = Objects.requireNonNullElse(parts.group(1), parts.group(2));
        String host = parts.group(3) != null ? parts.group(3) : Objects.requireNonNullElse(parts.group(4), "%");
        if (user.length() > 32 || host.length() > 255) {
            throw ClusterException.invalid("An account's user has at most 32 characters, and its host 255.");
        }
        return new Account(user, host);
    }

    public boolean existsOn(Session server) {
        return !server.query("SELECT 1 FROM mysql.user WHERE user = ? AND host = ?", user, host)
                .isEmpty();
    }

    /** Creates the account if need be. Both statements are harmless on a member that replays them. */
    public void setPassword(Session server, Secret password) {
        server.execute("CREATE USER IF NOT EXISTS ?@? IDENTIFIED BY ?", user, host, password);
        server.execute("ALTER USER ?@? IDENTIFIED BY ?", user, host, password);
    }

    public void grant(Session server, Privileges privileges) {
        privileges.grants().forEach(grant -> server.execute(grant, user, host));
    }

    public void drop(Session server) {
        server.execute("DROP USER IF EXISTS ?@?", user, host);
    }

    @Override
    public String toString() {
        return "'" + user + "'@'" + host + "'";
    }
}
