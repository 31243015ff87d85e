package dev.rowgate.core.identity;

import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.sql.Sql;
import dev.rowgate.core.state.State;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The user whose password the operator configures. Configuring a new one resets it, which is the way back in. */
public final class FirstAdministrator {
    public static final String NAME = "admin";

    private static final List<String> PERMISSIONS = List.of(Permission.ROOT.toString(), Permission.LOGON.toString());

    private FirstAdministrator() {}

    /** Returns whether the password is the administrator's now. */
    public static boolean seed(State state, String password, Deadline deadline) {
        return state.change(deadline, session -> {
            String seeded = session.first(Sql.of("SELECT seeded_verifier FROM rowgate.state"), row -> row.getString(1))
                    .orElseThrow();
            Optional<User> existing = Users.find(session, NAME);
            if (!seeded.isEmpty() && ScramVerifier.parse(seeded).matches(password)) {
                return existing.filter(user -> user.verifier().encode().equals(seeded)
                                || user.verifier().matches(password))
                        .isPresent();
            }
            ScramVerifier verifier = ScramVerifier.of(password);
            Users.save(
                    session,
                    existing.map(user -> user.withPassword(verifier).withAccess(withRoot(user), user.claims()))
                            .orElseGet(() -> User.create(NAME, verifier, PERMISSIONS, Json.object())));
            session.update(Sql.of("UPDATE rowgate.state SET seeded_verifier = ?", verifier.encode()));
            return true;
        });
    }

    /** The administrator as known without a database. */
    static Caller duringOutage(Optional<Token> token) {
        return new Caller(NAME, "", PERMISSIONS, Json.object(), token);
    }

    private static List<String> withRoot(User user) {
        return Stream.concat(PERMISSIONS.stream(), user.permissions().stream())
                .distinct()
                .toList();
    }
}
