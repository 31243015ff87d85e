package dev.rowgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.identity.Crypto;
import dev.rowgate.core.identity.ScramVerifier;
import dev.rowgate.core.identity.User;
import dev.rowgate.core.identity.Users;
import dev.rowgate.core.json.Json;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.junit.jupiter.api.AfterEach;

/** A test with users of its own. Rowgate's state is shared, so it is put back as it was afterwards. */
public abstract class SecuredTest extends ApiTest {
    protected static final String PASSWORD = "a password";

    /** A real verifier with few iterations, since the usual count would cost each user half a second. */
    private static final String QUICK_VERIFIER = quickVerifier();

    /** A new user who has logged on. {@code claims} is JSON. */
    protected Client userWithClaims(String name, String claims, String... permissions) {
        List<String> all =
                Stream.concat(Stream.of("ego.logon"), Stream.of(permissions)).toList();
        User user = User.create(name, ScramVerifier.parse(QUICK_VERIFIER), all, Reply.json(claims));
        TestMysql.get()
                .withData(database -> database.transact(Deadline.after(Duration.ofSeconds(20)), session -> {
                    Users.save(session, user);
                    return true;
                }));
        return api.anonymous().bearer(api.anonymous().logon(name, PASSWORD));
    }

    protected Client user(String name, String... permissions) {
        return userWithClaims(name, "{}", permissions);
    }

    /** A data source name for the test's own database. Returns its path. */
    protected String dsn(String name, boolean restricted) {
        admin.post(
                        "/dsns",
                        Json.object()
                                .put("name", name)
                                .put("provider", "mysql")
                                .put("database", api.database)
                                .put("restricted", restricted))
                .is(201);
        return "/dsns/" + name;
    }

    protected void grant(String tablePath, String user, String... actions) {
        admin.put(tablePath + "/permissions?user=" + user, Json.array(List.of(actions)))
                .ok();
    }

    protected Reply policy(String statement) {
        return admin.post("/admin/policies", TextNode.valueOf(statement));
    }

    @AfterEach
    final void restoreState() {
        api.execute(
                "DELETE FROM rowgate.users WHERE name <> 'admin'",
                "DELETE FROM rowgate.grants",
                "DELETE FROM rowgate.documents",
                "DELETE FROM rowgate.revoked_tokens",
                "DELETE FROM rowgate.logon_failures");
    }

    private static String quickVerifier() {
        try {
            byte[] salt = "salt".getBytes(UTF_8);
            byte[] salted = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                    .generateSecret(new PBEKeySpec(PASSWORD.toCharArray(), salt, 2, 256))
                    .getEncoded();
            return new ScramVerifier(
                            2,
                            salt,
                            Crypto.sha256(Crypto.hmac(salted, "Client Key")),
                            Crypto.hmac(salted, "Server Key"))
                    .encode();
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }
}
