package dev.rowgate.cluster.server;

import dev.rowgate.cluster.model.Secret;
import java.util.List;

/**
 * Each member connects to the others with an account of its own. Its random password is kept nowhere but in that
 * member's recovery channel: whoever needs it again makes a new one.
 */
public final class RecoveryAccounts {
    public static final String PREFIX = "mysql_innodb_cluster_";

    private RecoveryAccounts() {}

    /** Gives the account a new password, creating it if need be. */
    public static void renew(Session server, Account account, Secret password) {
        account.setPassword(server, password);
        account.grant(server, Privileges.RECOVERY);
    }

    public static void use(Session member, Account account, Secret password) {
        member.execute(
                "CHANGE REPLICATION SOURCE TO SOURCE_USER = ?, SOURCE_PASSWORD = ?"
                        + " FOR CHANNEL 'group_replication_recovery'",
                account.user(),
                password);
    }

    /**
     * On the MYSQL communication stack the members log on to a joiner before it has received anything, so it needs
     * their accounts beforehand. Copying the password hashes leaves the running members untouched.
     */
    public static void copy(Session primary, Session joiner) {
        primary.execute("SET print_identified_with_as_hex = ON");
        joiner.locally(() -> {
            for (Account account : on(primary)) {
                String definition = primary.value("SHOW CREATE USER ?@?", account.user(), account.host());
                account.drop(joiner);
                joiner.execute(definition);
                account.grant(joiner, Privileges.RECOVERY);
            }
        });
    }

    public static List<Account> on(Session server) {
        return server.query("SELECT user, host FROM mysql.user WHERE LOCATE(?, user) = 1", PREFIX).stream()
                .map(row -> new Account(row.text("user"), row.text("host")))
                .toList();
    }
}
