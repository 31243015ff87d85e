package dev.rowgate.core.engine;

import dev.rowgate.core.catalog.InformationSchema;
import dev.rowgate.core.catalog.Table;
import dev.rowgate.core.catalog.TableName;
import dev.rowgate.core.db.Session;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.state.Generation;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/** Finds the tables of a data source, through the cache. */
final class Tables {
    /** Short, because a table can change behind Rowgate's back. */
    private static final Generation.Cache<Table> DEFINITIONS =
            new Generation.Cache<>("schema", Table.class, Duration.ofSeconds(2));

    private final Session session;
    private final Source source;
    private final Generation generation;
    private boolean cacheIsStale;

    Tables(Session session, Source source, Generation generation) {
        this.session = session;
        this.source = source;
        this.generation = generation;
    }

    String schema() {
        return source.schema();
    }

    Target target(String name) {
        return new Target(find(name).orElseThrow(() -> Failure.notFound("no such table: " + Failure.excerpt(name))));
    }

    /** After this request's own DDL. */
    void bypassCache() {
        cacheIsStale = true;
    }

    private Optional<Table> find(String name) {
        Supplier<Optional<Table>> load = () -> InformationSchema.table(session, new TableName(source.schema(), name));
        return cacheIsStale ? load.get() : generation.find(DEFINITIONS, source.name() + "/" + name, load);
    }
}
