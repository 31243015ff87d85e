package dev.rowgate.cluster.server;

import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.Secret;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;

/** Opens administrative sessions straight to a server, always over TLS. Nothing is pooled. */
public final class Connector {
    private static final Duration CONNECT_LIMIT = Duration.ofSeconds(3);
    /**
     * Strict mode makes a value out of range an error instead of another value. Eventual consistency lets a member
     * answer while it recovers, or while a new primary works off its backlog.
     */
    private static final String SESSION = "sql_mode='STRICT_ALL_TABLES',time_zone='+00:00',lock_wait_timeout=20,"
            + "group_replication_consistency='EVENTUAL'";

    private final Credentials credentials;
    private final Map<String, String> driverProperties;

    public Connector(Credentials credentials) {
        this(credentials, Map.of());
    }

    /** {@code driverProperties} are Connector/J's, such as {@code sslMode=VERIFY_CA} and a trust store. */
    public Connector(Credentials credentials, Map<String, String> driverProperties) {
        this.credentials = credentials;
        this.driverProperties = Map.copyOf(driverProperties);
    }

    public Credentials credentials() {
        return credentials;
    }

    /** No statement of the session is waited for longer than {@code patience}. */
    public Session open(Address address, Duration patience) {
        Secret tried = credentials.password();
        try {
            return open(address, patience, tried);
        } catch (ServerException e) {
            if (!e.isAccessDenied()) {
                throw e;
            }
            credentials.refresh();
            Secret fresh = credentials.password();
            if (fresh.reveal().equals(tried.reveal())) {
                throw e;
            }
            return open(address, patience, fresh);
        }
    }

    private Session open(Address address, Duration patience, Secret password) {
        Properties properties = new Properties();
        properties.setProperty("user", credentials.user());
        properties.setProperty("password", password.reveal());
        properties.setProperty("sslMode", "REQUIRED");
        properties.setProperty("connectTimeout", Long.toString(CONNECT_LIMIT.toMillis()));
        // A frozen server accepts the connection and then says nothing.
        properties.setProperty("socketTimeout", Long.toString(CONNECT_LIMIT.toMillis()));
        properties.setProperty("sessionVariables", SESSION);
        properties.putAll(driverProperties);
        try {
            return new Session(address, DriverManager.getConnection("jdbc:mysql://" + address + "/", properties))
                    .withPatience(patience);
        } catch (SQLException e) {
            throw new ServerException(address, e, password);
        }
    }
}
