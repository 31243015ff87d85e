package dev.rowgate.local.up;

import dev.rowgate.core.catalog.SystemSchemas;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.setup.Installer;
import dev.rowgate.core.sql.Sql;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** Sees that the database to serve is there, and loads files into it. */
record Preparation(Backend.Running mysql, String schema, Consumer<String> say) {
    void run(List<SqlFile> files, boolean mayCreate) {
        Deadline deadline = Deadline.after(Duration.ofMinutes(1));
        List<String> schemas = mysql.asAdministrator(database ->
                database.read(deadline, session -> session.query(Sql.of("SHOW DATABASES"), row -> row.getString(1))));
        if (!schemas.contains(schema)) {
            if (!mayCreate) {
                throw Failure.invalid(
                        mysql.address() + " has no database " + schema + "; name one with --database. It has "
                                + schemas.stream()
                                        .filter(name -> !SystemSchemas.contains(name))
                                        .toList());
            }
            mysql.asAdministrator(database -> {
                Installer.createDatabase(database, schema, deadline);
                return true;
            });
        }
        for (SqlFile file : files) {
            say.accept("Loading " + file.name());
            new SqlFileLoader(mysql.address(), mysql.administrator(), schema, say).load(file);
        }
    }
}
