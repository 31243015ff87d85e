package dev.rowgate.local.up;

import dev.rowgate.core.error.Failure;
import dev.rowgate.sandbox.MysqlInstallation;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;

/** A server that the user runs. Rowgate uses the one account that it is given, and adds only its own schema. */
record ExistingServer(MysqlUrl url) implements Backend {
    @Override
    public Running start(boolean fresh) {
        try (Connection connection = url.address().connect(url.account(), Map.of("socketTimeout", "10000"))) {
            String version = connection.getMetaData().getDatabaseProductVersion();
            if (!MysqlInstallation.isSupportedVersion("Ver " + version)) {
                throw Failure.invalid(url.address() + " runs " + version + ", and Rowgate needs MySQL 8.0 or later");
            }
        } catch (SQLException e) {
            throw new Failure(Failure.Kind.UNAVAILABLE, "cannot connect to MySQL at " + url.address(), e);
        }
        return new Running(url.address(), url.account(), url.account());
    }

    @Override
    public void close() {}
}
