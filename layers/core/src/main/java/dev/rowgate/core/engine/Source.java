package dev.rowgate.core.engine;

import dev.rowgate.core.access.Rights;
import dev.rowgate.core.db.Database;
import dev.rowgate.core.policy.Policies;

/** A schema on a server, with what the caller may do there and the policies that hold. */
record Source(Database database, String schema, Rights rights, Policies policies) {}
