package dev.rowgate.local.up;

import dev.rowgate.core.db.Account;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.db.ServerAddress;
import dev.rowgate.core.setup.Installer;
import dev.rowgate.sandbox.MysqlInstallation;
import dev.rowgate.sandbox.MysqlServer;
import java.time.Duration;
import java.util.List;

/** One sandbox server, with its files in the workspace. */
public final class SingleServer implements Backend {
    private final MysqlServer server;
    private final Account administrator;
    private final Account dataAccount;

    public SingleServer(MysqlInstallation installation, Workspace workspace) {
        this.administrator = new Account(MysqlServer.ADMIN, workspace.secret("mysqlAdministratorPassword"));
        this.dataAccount = new Account("rowgate", workspace.secret("mysqlDataPassword"));
        this.server = new MysqlServer(
                installation,
                workspace.resolve("mysql"),
                MysqlServer.freePort(),
                administrator.password(),
                List.of(
                        "--gtid-mode=ON",
                        "--enforce-gtid-consistency=ON",
                        "--partial-revokes=ON",
                        "--log-bin-trust-function-creators=ON",
                        "--default-time-zone=+00:00"));
    }

    @Override
    public Running start(boolean fresh) {
        if (fresh) {
            server.erase();
        }
        server.start();
        // Loopback needs no encryption.
        Running running = new Running(
                new ServerAddress(MysqlServer.HOST, server.port(), ServerAddress.Tls.DISABLED),
                administrator,
                dataAccount);
        running.asAdministrator(database -> {
            Installer.createDataAccount(database, dataAccount, Deadline.after(Duration.ofMinutes(1)));
            return true;
        });
        return running;
    }

    @Override
    public void close() {
        server.close();
    }
}
