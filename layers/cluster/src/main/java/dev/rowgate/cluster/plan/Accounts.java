package dev.rowgate.cluster.plan;

import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Secret;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;
import dev.rowgate.cluster.server.Account;
import dev.rowgate.cluster.server.Envelope;
import dev.rowgate.cluster.server.Privileges;
import dev.rowgate.cluster.server.RecoveryAccounts;
import dev.rowgate.cluster.step.AccountStep;
import dev.rowgate.cluster.step.AccountStep.SetUp.Terms;
import dev.rowgate.cluster.step.Step;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Plans for MySQL accounts. */
final class Accounts {
    private Accounts() {}

    static Plan setUp(Situation situation, Privileges privileges) {
        Options options = situation.options();
        Account account = named(situation, "user");
        boolean update = options.flag("update");
        Terms terms = new Terms(
                options.text("requireCertIssuer").orElse(""),
                options.text("requireCertSubject").orElse(""),
                options.values().path("passwordExpiration").asText().equalsIgnoreCase("NEVER")
                        ? Integer.valueOf(0)
                        : options.integer("passwordExpiration", 1, 65535).orElse(null));
        Envelope password = update && !options.has("password") ? null : sealed(situation, "password");
        boolean exists = situation.ask(situation.group().primary().address(), account::existsOn);
        if (exists != update) {
            throw ClusterException.refused(account
                    + (exists
                            ? " exists. To change it, set the option update."
                            : " does not exist, so it cannot be updated."));
        }
        return Plan.of(
                List.of(new AccountStep.SetUp(account, privileges, password, terms, null)), account + " is ready.");
    }

    static Step localAdmin(Situation situation, Answer server) {
        Account account = named(situation, "clusterAdmin");
        Envelope password = sealed(situation, "clusterAdminPassword");
        if (server.isActive()) {
            throw ClusterException.refused(
                    server.address() + " is in a group. Use setupAdminAccount, which reaches every member.");
        }
        if (situation.ask(server.address(), account::existsOn)) {
            throw ClusterException.refused(account + " exists on " + server.address() + ". Leave out clusterAdmin.");
        }
        return new AccountStep.SetUp(account, Privileges.ADMIN, password, Terms.NONE, server.address());
    }

    /** A member that is skipped comes to no harm: every join makes a new password. */
    static Plan resetRecoveryPasswords(Situation situation) {
        Group group = situation.options().flag("force") ? situation.group() : situation.wholeGroup();
        List<Answer> members = group.online().stream()
                .filter(member -> situation.cluster().includes(member.address()))
                .toList();
        return Plan.of(
                members.stream()
                        .map(member -> renewal(situation.cluster(), member))
                        .toList(),
                "New recovery passwords are in use on "
                        + Words.list(members.stream().map(Answer::address).toList()) + ".");
    }

    static Step renewal(Topology cluster, Answer member) {
        return new AccountStep.RenewRecovery(member.address(), cluster.recoveryAccountFor(member.serverId()));
    }

    private static Account named(Situation situation, String option) {
        Account account = Account.parse(situation.options().required(option));
        String user = account.user();
        if (user.equals(situation.credentials().user())
                || user.startsWith("mysql.")
                || user.startsWith(RecoveryAccounts.PREFIX)) {
            throw ClusterException.invalid(
                    account + " is an account that Rowgate or MySQL itself relies on. Choose another name.");
        }
        return account;
    }

    private static Envelope sealed(Situation situation, String option) {
        String password = situation.options().required(option);
        if (password.getBytes(StandardCharsets.UTF_8).length > 256) {
            throw ClusterException.invalid(option + " has at most 256 bytes.");
        }
        return Envelope.seal(new Secret(password), situation.credentials());
    }
}
