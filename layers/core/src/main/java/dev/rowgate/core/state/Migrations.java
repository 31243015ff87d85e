package dev.rowgate.core.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowgate.core.catalog.InformationSchema;
import dev.rowgate.core.catalog.TableName;
import dev.rowgate.core.db.Database;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.db.Session;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.sql.Sql;
import dev.rowgate.core.sql.SqlScript;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Optional;

/**
 * Creates and upgrades the schema {@code rowgate} from the numbered files beside this class. MySQL cannot roll DDL
 * back, so every statement in them is harmless to repeat. A released file is never edited.
 */
public final class Migrations {
    private Migrations() {}

    public static void run(Database database, Deadline deadline) {
        database.read(deadline, session -> {
            // The lock goes when the connection does.
            session.discardAfterUse();
            if (session.number(Sql.of("SELECT GET_LOCK('rowgate.migrations', 20)")) != 1) {
                throw new Failure(Failure.Kind.UNAVAILABLE, "another migration is still running; try again");
            }
            int applied = applied(session);
            if (applied > 0 && script(applied).isEmpty()) {
                throw Failure.invalid("the schema rowgate has version " + applied + ", from a later Rowgate than this");
            }
            for (int number = applied + 1; script(number).isPresent(); number++) {
                SqlScript.split(script(number).orElseThrow())
                        .forEach(statement -> session.run(Sql.of(statement.text())));
                session.run(Sql.of("INSERT INTO rowgate.migrations (number) VALUES (?)", number));
            }
            return true;
        });
    }

    private static int applied(Session session) {
        return InformationSchema.table(session, new TableName("rowgate", "migrations"))
                        .isEmpty()
                ? 0
                : (int) session.number(Sql.of("SELECT MAX(number) FROM rowgate.migrations"));
    }

    private static Optional<String> script(int number) {
        try (InputStream file = Migrations.class.getResourceAsStream(String.format(Locale.ROOT, "%03d.sql", number))) {
            return file == null ? Optional.empty() : Optional.of(new String(file.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
