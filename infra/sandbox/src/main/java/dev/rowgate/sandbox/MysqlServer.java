package dev.rowgate.sandbox;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.locks.LockSupport;

/** One mysqld on loopback, with all its files in one folder. */
public final class MysqlServer implements AutoCloseable {
    public static final String HOST = "127.0.0.1";
    /** An account with every privilege, made when the data directory is, and never written to the binary log. */
    public static final String ADMIN = "rowgate_admin";

    private static final Duration START_LIMIT = Duration.ofMinutes(3);

    private final MysqlInstallation installation;
    private final Path folder;
    private final int port;
    private final String adminPassword;
    private final String optionFile;
    private final ChildProcess process;

    /** Names a server without starting it. {@code options} are mysqld's own, such as {@code --server-id=2}. */
    public MysqlServer(
            MysqlInstallation installation, Path folder, int port, String adminPassword, List<String> options) {
        this(installation, folder, port, adminPassword, options, "[mysqld]\n");
    }

    /** The same, with the text of an option file. */
    public MysqlServer(
            MysqlInstallation installation,
            Path folder,
            int port,
            String adminPassword,
            List<String> options,
            String optionFile) {
        if (!adminPassword.matches("[\\w-]+")) {
            throw new IllegalArgumentException("A sandbox password has only letters, digits, - and _");
        }
        this.installation = installation;
        this.folder = folder.toAbsolutePath();
        this.port = port;
        this.adminPassword = adminPassword;
        this.optionFile = optionFile;
        // With --no-defaults instead, the server would also ignore what SET PERSIST has saved.
        List<String> command = mysqld("--defaults-file=" + this.folder.resolve("my.cnf"), data());
        command.addAll(List.of(
                "--bind-address=" + HOST,
                "--port=" + port,
                // Relative to the data directory, because a socket's path may have only 107 bytes.
                "--socket=mysqld.sock",
                "--pid-file=mysqld.pid",
                "--loose-mysqlx=OFF",
                "--secure-file-priv=NULL"));
        command.addAll(options);
        this.process = new ChildProcess(command, log(), pidFile());
    }

    public static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public int port() {
        return port;
    }

    public ChildProcess process() {
        return process;
    }

    public Path log() {
        return folder.resolve("mysqld.log");
    }

    /** Creates the data directory if there is none, starts the server and waits until it answers. */
    public void start() {
        try {
            Files.createDirectories(folder);
            if (!Files.isDirectory(data())) {
                initialize();
            }
            Folders.writePrivate(folder.resolve("my.cnf"), optionFile);
            process.start();
            awaitAnswer();
        } catch (IOException e) {
            throw new SandboxException("Could not prepare " + folder + ": " + e, e);
        } catch (RuntimeException e) {
            process.kill();
            throw e;
        }
    }

    /** A new connection as {@link #ADMIN}. */
    public Connection connect() throws SQLException {
        Properties properties = new Properties();
        properties.setProperty("user", ADMIN);
        properties.setProperty("password", adminPassword);
        properties.setProperty("sslMode", "REQUIRED");
        properties.setProperty("connectTimeout", "5000");
        return DriverManager.getConnection("jdbc:mysql://" + HOST + ":" + port + "/", properties);
    }

    /** Stops the server, or one that a killed run left in this folder, and deletes its data. */
    public void erase() {
        process.kill();
        ChildProcess.stopLeftover(pidFile());
        Folders.deleteTree(folder);
    }

    @Override
    public void close() {
        process.close();
    }

    private Path data() {
        return folder.resolve("data");
    }

    private Path pidFile() {
        return folder.resolve("process");
    }

    private List<String> mysqld(String defaults, Path dataDirectory) {
        List<String> command = new ArrayList<>(installation.command("mysqld"));
        command.add(defaults);
        command.addAll(installation.serverOptions());
        command.add("--datadir=" + dataDirectory);
        if (System.getProperty("user.name").equals("root")) {
            command.add("--user=root");
        }
        return command;
    }

    /** Works in a folder of its own, so that an interrupted run never leaves a half-made data directory. */
    private void initialize() throws IOException {
        Folders.list(folder, "new-*").forEach(Folders::deleteTree);
        Path scratch = Files.createTempDirectory(folder, "new-");
        Path accounts = scratch.resolve("accounts.sql");
        Folders.writePrivate(accounts, """
                SET sql_log_bin = 0;
                CREATE USER '%1$s'@'%%' IDENTIFIED BY '%2$s';
                GRANT ALL ON *.* TO '%1$s'@'%%' WITH GRANT OPTION;
                ALTER USER 'root'@'localhost' ACCOUNT LOCK;
                """.formatted(ADMIN, adminPassword));
        List<String> command = mysqld("--no-defaults", scratch.resolve("data"));
        Commands.run(Commands.with(command, "--initialize-insecure", "--init-file=" + accounts));
        Files.move(scratch.resolve("data"), data(), StandardCopyOption.ATOMIC_MOVE);
        Folders.deleteTree(scratch);
    }

    private void awaitAnswer() throws IOException {
        Instant limit = Instant.now().plus(START_LIMIT);
        while (true) {
            try {
                connect().close();
                return;
            } catch (SQLException e) {
                boolean refused = "28000".equals(e.getSQLState());
                if (refused || !process.isRunning() || Instant.now().isAfter(limit)) {
                    String cause = refused ? e.getMessage() : lastErrors();
                    throw new SandboxException("MySQL did not start (see " + log() + "):\n" + cause, e);
                }
                LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
            }
        }
    }

    private String lastErrors() throws IOException {
        List<String> errors = Files.readAllLines(log(), StandardCharsets.ISO_8859_1).stream()
                .filter(line -> line.contains("[ERROR]"))
                .toList();
        return String.join("\n", errors.subList(Math.max(0, errors.size() - 4), errors.size()));
    }
}
