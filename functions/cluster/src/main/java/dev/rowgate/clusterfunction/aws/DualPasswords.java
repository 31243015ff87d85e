package dev.rowgate.clusterfunction.aws;

import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.model.Secret;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.server.Connector;
import dev.rowgate.cluster.server.Credentials;
import dev.rowgate.cluster.server.Session;
import dev.rowgate.core.db.Account;
import java.time.Duration;

/** Gives an account a second password. The first works until the rotation after this one, so no logon ever fails. */
record DualPasswords(AwsCluster cluster) {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Duration CATCH_UP = Duration.ofSeconds(45);

    /**
     * MySQL retains whichever password was set last, which after a repeated or abandoned step is not the current one.
     * So the statement that sets a password also records its version on the account.
     */
    void add(Account current, String currentVersion, Account pending, String pendingVersion) {
        try (Session primary = cluster.connector().open(rosterFor(current).primary(), PATIENCE)) {
            String last = primary.value(
                    "SELECT attribute->>'$.secretVersion' FROM information_schema.user_attributes"
                            + " WHERE user = ? AND host = '%'",
                    current.user());
            if (last.equals(pendingVersion)) {
                return;
            }
            if (!last.isEmpty() && !last.equals(currentVersion)) {
                primary.execute("ALTER USER ?@'%' IDENTIFIED BY ?", current.user(), new Secret(current.password()));
            }
            primary.execute(
                    "ALTER USER ?@'%' IDENTIFIED BY ? RETAIN CURRENT PASSWORD ATTRIBUTE ?",
                    current.user(),
                    new Secret(pending.password()),
                    Json.object().put("secretVersion", pendingVersion));
        }
    }

    /** Logs on to every member that is ONLINE, once it has applied the change. */
    void verify(Account pending) {
        Roster roster = rosterFor(pending);
        GtidSet written;
        try (Session primary = cluster.connector().open(roster.primary(), PATIENCE)) {
            written = primary.executed();
        }
        Connector asAccount = new Connector(Credentials.of(pending.user(), pending.password()));
        for (Address member : roster.online()) {
            try (Session server = cluster.connector().open(member, PATIENCE)) {
                if (!server.awaitApplied(written, CATCH_UP)) {
                    throw ClusterException.unavailable(member + " has not applied the new password yet.");
                }
            }
            asAccount.open(member, PATIENCE).close();
        }
    }

    /** A member that missed the administrator's new password could never be brought back to learn it. */
    private Roster rosterFor(Account account) {
        Roster roster = Roster.of(cluster.admin());
        if (account.user().equals(cluster.connector().credentials().user())
                && !roster.absent().isEmpty()) {
            throw ClusterException.unavailable(
                    "The administrator's password is not rotated until " + Words.list(roster.absent()) + " is ONLINE.");
        }
        return roster;
    }
}
