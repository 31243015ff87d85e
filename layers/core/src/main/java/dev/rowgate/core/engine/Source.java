package dev.rowgate.core.engine;

import dev.rowgate.core.db.Database;

/** A schema on a server. The name is empty for the default database. */
record Source(String name, Database database, String schema) {}
