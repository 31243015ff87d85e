package dev.rowgate.core.catalog;

import dev.rowgate.core.error.Failure;
import java.util.Locale;
import java.util.Set;

/** The schemas that hold accounts and the state of Rowgate and the cluster. No data route reaches them. */
public final class SystemSchemas {
    private static final Set<String> NAMES =
            Set.of("rowgate", "mysql", "sys", "performance_schema", "information_schema");

    private SystemSchemas() {}

    public static boolean contains(String schema) {
        String folded = schema.strip().toLowerCase(Locale.ROOT);
        return NAMES.contains(folded) || folded.startsWith("mysql_innodb_cluster_metadata");
    }

    /** Returns the name, if it is one that may be served. */
    public static String checkServable(String schema) {
        if (!InformationSchema.isPossibleName(schema)) {
            throw Failure.invalid("invalid database name: " + Failure.excerpt(schema));
        } else if (contains(schema)) {
            throw Failure.invalid(schema + " is a system schema, which Rowgate does not serve");
        }
        return schema;
    }
}
