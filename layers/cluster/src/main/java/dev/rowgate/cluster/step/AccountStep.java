package dev.rowgate.cluster.step;

import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.Secret;
import dev.rowgate.cluster.server.Account;
import dev.rowgate.cluster.server.Envelope;
import dev.rowgate.cluster.server.Privileges;
import dev.rowgate.cluster.server.RecoveryAccounts;
import dev.rowgate.cluster.server.Session;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Steps that make, change and drop MySQL accounts. */
public sealed interface AccountStep extends Step {
    /**
     * @param password null leaves it as it is
     * @param onlyOn a server outside any group on which to make the account; null makes it on every member
     */
    record SetUp(
            Account account,
            Privileges privileges,
            @Nullable Envelope password,
            Terms terms,
            @Nullable Address onlyOn) implements AccountStep {
        /** Empty text, and no days, leave things as they are. Zero days is never. */
        public record Terms(
                String certIssuer,
                String certSubject,
                @Nullable Integer expiresAfterDays) {
            public static final Terms NONE = new Terms("", "", null);
        }

        @Override
        public String describe() {
            return "Set up " + account + " with the " + privileges.name().toLowerCase(Locale.ROOT) + " privileges"
                    + (onlyOn == null ? "" : " on " + onlyOn + " alone");
        }

        @Override
        public Outcome run(Context context) {
            return onlyOn == null
                    ? context.write(primary -> apply(primary, context))
                    : context.on(onlyOn, session -> session.locally(() -> apply(session, context)));
        }

        /** The privileges come last, so that the account is of no use until all of its terms hold. */
        private void apply(Session server, Context context) {
            if (password != null) {
                account.setPassword(server, password.open(context.credentials()));
            }
            if (!terms.certIssuer().isEmpty() && !terms.certSubject().isEmpty()) {
                alter(server, "REQUIRE ISSUER ? AND SUBJECT ?", terms.certIssuer(), terms.certSubject());
            } else if (!terms.certIssuer().isEmpty()) {
                alter(server, "REQUIRE ISSUER ?", terms.certIssuer());
            } else if (!terms.certSubject().isEmpty()) {
                alter(server, "REQUIRE SUBJECT ?", terms.certSubject());
            }
            Integer days = terms.expiresAfterDays();
            if (days != null) {
                alter(server, "PASSWORD EXPIRE " + (days == 0 ? "NEVER" : "INTERVAL " + days + " DAY"));
            }
            account.grant(server, privileges);
        }

        private void alter(Session server, String clause, String... values) {
            server.execute(
                    "ALTER USER ?@? " + clause,
                    Stream.concat(Stream.of(account.user(), account.host()), Stream.of(values))
                            .toArray());
        }
    }

    record RenewRecovery(Address member, Account account) implements AccountStep {
        @Override
        public String describe() {
            return "Give " + member + " a new random password for " + account;
        }

        @Override
        public Outcome run(Context context) {
            Secret password = Secret.random();
            context.write(primary -> RecoveryAccounts.renew(primary, account, password));
            return context.on(member, session -> RecoveryAccounts.use(session, account, password));
        }
    }

    record Drop(Account account) implements AccountStep {
        @Override
        public String describe() {
            return "Drop the account " + account;
        }

        @Override
        public Outcome run(Context context) {
            return context.write(account::drop);
        }
    }
}
