package dev.rowgate.local.up;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowgate.core.db.Account;
import dev.rowgate.core.db.ServerAddress;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.sql.Sql;
import dev.rowgate.core.sql.SqlLexer;
import dev.rowgate.core.sql.SqlScript;
import dev.rowgate.core.sql.SqlStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs a file as the mysql client would, but for the lines of a dump that belong to the server it came from. */
public record SqlFileLoader(ServerAddress address, Account account, String schema, Consumer<String> say) {
    /** Another server's transaction history, and the switch that would keep the rows from the other members. */
    private static final Pattern REPLICATION_STATE =
            Pattern.compile("SET\\s+@@(GLOBAL\\.GTID_PURGED|SESSION\\.SQL_LOG_BIN)\\b", Pattern.CASE_INSENSITIVE);

    private static final Pattern DEFINER = Pattern.compile(
            "(?:/\\*!\\d+ )?CREATE\\b[^(`'\"]{0,100}?(?<clause>DEFINER ?= ?`(?<user>[^`]*)`@`(?<host>[^`]*)`)",
            Pattern.CASE_INSENSITIVE);

    public void load(SqlFile file) {
        String place = file.name();
        // In this encoding the driver sends each character as the byte that it stands for.
        try (Connection connection = address.connect(
                        account, Map.of("characterEncoding", "ISO-8859-1", "maxAllowedPacket", "1073741824"));
                Statement statement = connection.createStatement()) {
            statement.execute("SET NAMES utf8mb4");
            statement.execute("USE " + new String(Sql.quote(schema).getBytes(UTF_8), ISO_8859_1));
            SqlScript script = new SqlScript(file.bytes(), SqlLexer.Flavor.FILE);
            for (Optional<SqlStatement> next = next(script, file); next.isPresent(); next = next(script, file)) {
                place = file.name() + ", line " + next.get().line();
                String text = next.get().text();
                if (!REPLICATION_STATE.matcher(text).lookingAt()) {
                    statement.execute(withKnownDefiner(text, connection, place));
                }
            }
            // A file that turns autocommit off and never commits would otherwise be lost without a word.
            statement.execute("COMMIT");
        } catch (SQLException e) {
            throw Failure.invalid(place + ": " + e.getMessage());
        }
    }

    private static Optional<SqlStatement> next(SqlScript script, SqlFile file) {
        try {
            return script.next();
        } catch (Failure failure) {
            throw failure.in(file.name());
        }
    }

    /** A view or trigger whose definer does not exist would load, and then fail whenever it is used. */
    private String withKnownDefiner(String text, Connection connection, String place) {
        Matcher definer = DEFINER.matcher(text);
        if (!definer.lookingAt() || mayExist(definer.group("user"), definer.group("host"), connection)) {
            return text;
        }
        say.accept(place + ": there is no account for " + definer.group("clause") + ", so " + account.user()
                + " is the definer");
        return text.substring(0, definer.start("clause")) + text.substring(definer.end("clause"));
    }

    private static boolean mayExist(String user, String host, Connection connection) {
        try (PreparedStatement query =
                connection.prepareStatement("SELECT 1 FROM mysql.user WHERE user = ? AND host = ?")) {
            query.setString(1, user);
            query.setString(2, host);
            return query.executeQuery().next();
        } catch (SQLException notAllowedToLook) {
            return true;
        }
    }
}
