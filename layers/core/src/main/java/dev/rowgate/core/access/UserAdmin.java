package dev.rowgate.core.access;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.db.Session;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.identity.Caller;
import dev.rowgate.core.identity.Permission;
import dev.rowgate.core.identity.ScramVerifier;
import dev.rowgate.core.identity.User;
import dev.rowgate.core.identity.Users;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.state.State;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** What one caller may do to users. Nobody can come by a permission of Rowgate's this way that they did not have. */
public record UserAdmin(State state, Caller caller, Deadline deadline) {
    /** A change to a user. {@code permissions} turns the present list into the new one. */
    public record Change(
            Optional<String> password, UnaryOperator<List<String>> permissions, Optional<JsonNode> claims) {}

    private static final int LONGEST_PASSWORD = 1_024;
    private static final int LARGEST_CLAIMS = 65_536;

    public UserAdmin {
        caller.require(Permission.SERVER_ADMIN);
    }

    public List<User> list() {
        return state.read(deadline, Users::all);
    }

    public Optional<User> find(String name) {
        return state.read(deadline, session -> Users.find(session, User.normalize(name)));
    }

    public User get(String name) {
        return state.read(deadline, session -> existing(session, name));
    }

    public User create(String name, Change change) {
        String normal = Grantee.user(name).checked().name();
        if (normal.contains(":")
                || normal.equals(Grantee.ANONYMOUS.name())
                || normal.equals(Grantee.AUTHENTICATED.name())) {
            throw Failure.invalid(
                    "invalid user name: " + normal + " (it cannot hold a colon, or be anonymous or authenticated)");
        }
        List<String> permissions = change.permissions().apply(List.of());
        checkWithinReach(permissions, "give");
        JsonNode claims = claims(change, Json.object());
        User user = User.create(
                normal,
                verifier(change).orElseThrow(() -> Failure.invalid("a new user needs a password")),
                permissions,
                claims);
        return state.change(deadline, session -> {
            if (Users.find(session, normal).isPresent()) {
                throw Failure.conflict("user already exists: " + normal);
            }
            Users.save(session, user);
            return user;
        });
    }

    /** A new password ends the user's tokens. */
    public User update(String name, Change change) {
        // Slow, so done before the lock is taken.
        Optional<ScramVerifier> verifier = verifier(change);
        return state.change(deadline, session -> {
            User old = existing(session, name);
            checkWithinReach(old.permissions(), "change a user who has");
            User user = verifier.map(old::withPassword)
                    .orElse(old)
                    .withAccess(change.permissions().apply(old.permissions()), claims(change, old.claims()));
            checkWithinReach(user.permissions(), "give");
            Users.save(session, user);
            return keepingARoot(session, old, user);
        });
    }

    /** The user's tokens and grants go too. */
    public User delete(String name) {
        return state.change(deadline, session -> {
            User user = existing(session, name);
            checkWithinReach(user.permissions(), "delete a user who has");
            Users.delete(session, user.name());
            Grants.remove(session, Grants.to(Grantee.user(user.name())));
            return keepingARoot(session, user, user);
        });
    }

    private static User keepingARoot(Session session, User before, User result) {
        if (before.permissions().contains(Permission.ROOT.toString()) && !Users.anyRoot(session)) {
            throw Failure.conflict("user " + before.name() + " is the last with " + Permission.ROOT
                    + "; give it to another user first");
        }
        return result;
    }

    private void checkWithinReach(List<String> permissions, String deed) {
        for (String permission : permissions) {
            if (Permission.isReserved(permission) && !caller.isRoot() && !caller.holds(permission)) {
                throw Failure.forbidden("user " + caller.name() + " lacks the privilege " + permission
                        + ", and so cannot " + deed + " it");
            }
        }
    }

    /** Claims decide which rows a user sees, so only root changes them. */
    private JsonNode claims(Change change, JsonNode present) {
        JsonNode claims = change.claims().orElse(present);
        if (!claims.equals(present)) {
            caller.require(Permission.ROOT);
        }
        if (claims.toString().length() > LARGEST_CLAIMS) {
            throw Failure.invalid("a user's claims are over the limit of 64 KB");
        }
        return claims;
    }

    private static Optional<ScramVerifier> verifier(Change change) {
        if (change.password()
                .filter(text -> text.isEmpty() || text.length() > LONGEST_PASSWORD)
                .isPresent()) {
            throw Failure.invalid("a password must have from 1 to " + LONGEST_PASSWORD + " characters");
        }
        return change.password().map(ScramVerifier::of);
    }

    private static User existing(Session session, String name) {
        return Users.find(session, User.normalize(name))
                .orElseThrow(() -> Failure.notFound("no such user: " + Failure.excerpt(name)));
    }
}
