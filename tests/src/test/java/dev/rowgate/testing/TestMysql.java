package dev.rowgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.setup.Installer;
import dev.rowgate.lambda.Secrets;
import dev.rowgate.local.up.Backend;
import dev.rowgate.local.up.SingleServer;
import dev.rowgate.local.up.Workspace;
import dev.rowgate.sandbox.Folders;
import dev.rowgate.sandbox.MysqlInstallation;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicInteger;

/** The one real MySQL server that the tests share. Each test takes a database of its own on it. */
public final class TestMysql {
    public static final String ADMIN_PASSWORD = "correct horse: b\u00e4ttery";
    public static final Path ROOT = Path.of(System.getProperty("rowgate.root"));

    private static final AtomicInteger DATABASES = new AtomicInteger();
    private static Backend.Running running;

    private TestMysql() {}

    public static synchronized Backend.Running get() {
        if (running == null) {
            running = start();
        }
        return running;
    }

    public static Secrets secrets() {
        return new Secrets.Fixed(get().dataAccount(), "the signing key of the tests", ADMIN_PASSWORD);
    }

    public static String newDatabase() {
        String name = "test_" + DATABASES.incrementAndGet();
        execute("mysql", "CREATE DATABASE " + name);
        return name;
    }

    /** An administrator's connection, which does not go through Rowgate. */
    public static Connection connect(String database) throws SQLException {
        Connection connection = get().address()
                .connect(get().administrator(), Map.of("characterEncoding", "UTF-8", "allowMultiQueries", "true"));
        connection.setCatalog(database);
        return connection;
    }

    public static void execute(String database, String... statements) {
        try (Connection connection = connect(database);
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
    }

    /** Each row as the mysql client would print it, with | between the columns. */
    public static List<String> query(String database, String sql) {
        try (Connection connection = connect(database);
                ResultSet result = connection.createStatement().executeQuery(sql)) {
            List<String> rows = new ArrayList<>();
            while (result.next()) {
                StringJoiner row = new StringJoiner("|");
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(result.getBytes(i) == null ? "NULL" : new String(result.getBytes(i), UTF_8));
                }
                rows.add(row.toString());
            }
            return rows;
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
    }

    private static Backend.Running start() {
        Path dir = ROOT.resolve("tests/target/mysql-" + ProcessHandle.current().pid());
        SingleServer server =
                new SingleServer(MysqlInstallation.locate(System.getenv(), System.out::println), Workspace.open(dir));
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            server.close();
            Folders.deleteTree(dir);
        }));
        Backend.Running started = server.start(true);
        started.withData(
                database -> Installer.install(database, ADMIN_PASSWORD, Deadline.after(Duration.ofMinutes(1))));
        return started;
    }
}
