package dev.rowgate.core.setup;

import dev.rowgate.core.catalog.SystemSchemas;
import dev.rowgate.core.db.Account;
import dev.rowgate.core.db.Database;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.identity.FirstAdministrator;
import dev.rowgate.core.sql.Sql;
import dev.rowgate.core.state.Migrations;
import dev.rowgate.core.state.State;
import java.util.List;

/** Makes a server ready for the functions. Every step is harmless to repeat. */
public final class Installer {
    private static final String DATA_PRIVILEGES = "SELECT, INSERT, UPDATE, DELETE, CREATE, DROP, ALTER, INDEX, "
            + "REFERENCES, CREATE VIEW, SHOW VIEW, CREATE ROUTINE, ALTER ROUTINE, EXECUTE, TRIGGER, EVENT, "
            + "CREATE TEMPORARY TABLES, LOCK TABLES";

    private static final List<String> WITHHELD = List.of("mysql", "sys", "mysql_innodb_cluster_metadata");

    private Installer() {}

    /**
     * Creates the account of the data functions, which can use and define data but cannot touch accounts, settings or
     * the cluster. The server needs {@code partial_revokes=ON}, and {@code log_bin_trust_function_creators=ON} for the
     * account to define triggers and functions.
     */
    public static void createDataAccount(Database asAdministrator, Account account, Deadline deadline) {
        asAdministrator.read(deadline, session -> {
            String user = account.user();
            session.run(Sql.of("CREATE USER IF NOT EXISTS ?@'%' IDENTIFIED BY ?", user, account.password()));
            List<String> grants = session.query(Sql.of("SHOW GRANTS FOR ?@'%'", user), row -> row.getString(1));
            // Granting again would lift the revokes, if only for a moment, from an account that is in use.
            if (grants.stream().filter(grant -> grant.startsWith("REVOKE ")).count() >= WITHHELD.size()) {
                return true;
            }
            session.run(Sql.of("GRANT " + DATA_PRIVILEGES + " ON *.* TO ?@'%'", user));
            for (String schema : WITHHELD) {
                session.run(Sql.of("REVOKE " + DATA_PRIVILEGES + " ON ")
                        .name(schema)
                        .add(Sql.of(".* FROM ?@'%'", user)));
            }
            return true;
        });
    }

    public static void createDatabase(Database database, String name, Deadline deadline) {
        Sql create = Sql.of("CREATE DATABASE IF NOT EXISTS ").name(SystemSchemas.checkServable(name));
        database.read(deadline, session -> session.run(create));
    }

    /**
     * Brings the schema {@code rowgate} up to date, and sees to the first administrator.
     *
     * @return whether the password is the administrator's; false if it has since been changed through the API
     */
    public static boolean install(Database database, String administratorPassword, Deadline deadline) {
        Migrations.run(database, deadline);
        return FirstAdministrator.seed(new State(database), administratorPassword, deadline);
    }
}
