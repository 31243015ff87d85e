package dev.rowgate.core.db;

import com.mysql.cj.jdbc.NonRegisteringDriver;
import dev.rowgate.core.error.Failure;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;

/** Where a MySQL server or Router listens. */
public record ServerAddress(String host, int port, Tls tls) {
    /** The values of the mysql client's {@code --ssl-mode}. */
    public enum Tls {
        DISABLED,
        PREFERRED,
        REQUIRED,
        VERIFY_CA,
        VERIFY_IDENTITY
    }

    /** Nothing else may pass, because the host goes into a URL that can also carry driver options. */
    private static final Pattern HOST = Pattern.compile("\\w[\\w.-]{0,252}|\\[[0-9A-Fa-f:.]{2,45}]");

    public ServerAddress {
        if (!HOST.matcher(host).matches()) {
            throw Failure.invalid("invalid host: " + Failure.excerpt(host));
        }
        if (port < 1 || port > 65_535) {
            throw Failure.invalid("invalid port: " + port);
        }
    }

    /** Opens a connection on which the server can ask for no local file. */
    public Connection connect(Account account, Map<String, String> driverOptions) throws SQLException {
        Properties properties = new Properties();
        properties.setProperty("user", account.user());
        properties.setProperty("password", account.password());
        properties.setProperty("sslMode", tls.name());
        properties.setProperty("allowPublicKeyRetrieval", "true");
        properties.setProperty("allowLoadLocalInfile", "false");
        properties.setProperty("enableEscapeProcessing", "false");
        properties.setProperty("processEscapeCodesForPrepStmts", "false");
        properties.setProperty("characterSetResults", "UTF-8");
        properties.setProperty("connectionAttributes", "program_name:rowgate");
        properties.setProperty("connectTimeout", "5000");
        properties.putAll(driverOptions);
        return new NonRegisteringDriver().connect("jdbc:mysql://" + this + "/", properties);
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }
}
