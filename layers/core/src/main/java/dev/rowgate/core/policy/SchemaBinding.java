package dev.rowgate.core.policy;

import dev.rowgate.core.catalog.TableName;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.sql.SqlLexer;
import dev.rowgate.core.sql.TokenCursor;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Refuses DDL that would break a policy with SCHEMABINDING, whether or not that policy is enabled. */
public final class SchemaBinding {
    private final List<StoredPolicy> policies;

    SchemaBinding(List<StoredPolicy> policies) {
        this.policies = policies;
    }

    /** Unqualified names are in {@code currentSchema}, which is asked for only if it matters. */
    public void check(String ddl, Supplier<String> currentSchema) {
        if (policies.isEmpty()) {
            return;
        }
        String schema = currentSchema.get();
        TokenCursor in = new TokenCursor(SqlLexer.tokens(ddl, SqlLexer.Flavor.FILE).stream()
                .filter(token -> !token.is("*") && !token.is("/"))
                .toList());
        if (in.skip("DROP", "DATABASE") || in.skip("DROP", "SCHEMA")) {
            in.skip("IF", "EXISTS");
            String dropped = in.next().unquoted();
            refuse(
                    "database " + dropped,
                    bound -> Stream.concat(Stream.of(bound.rule().table()), bound.functions().stream())
                            .anyMatch(name -> name.schema().equals(dropped)));
        } else if (in.skip("DROP", "FUNCTION")) {
            in.skip("IF", "EXISTS");
            name(in, schema)
                    .ifPresent(function -> refuse(
                            "function " + function,
                            bound -> bound.functions().stream()
                                    .anyMatch(name -> name.schema().equals(function.schema())
                                            && name.name().equalsIgnoreCase(function.name()))));
        } else if (in.skip("ALTER", "TABLE")) {
            name(in, schema).ifPresent(table -> checkAlterations(table, in));
        } else if (Stream.of("DROP TABLE", "DROP TABLES", "DROP VIEW", "RENAME TABLE", "RENAME TABLES")
                .anyMatch(words -> in.skip(words.split(" ")))) {
            in.skip("IF", "EXISTS");
            while (!in.atEnd()) {
                name(in, schema).ifPresentOrElse(this::checkTable, in::next);
            }
        } else if (in.skip("ALTER") || in.skip("CREATE", "OR", "REPLACE")) {
            while (!in.atEnd() && !in.skip("VIEW")) {
                in.next();
            }
            name(in, schema).ifPresent(this::checkTable);
        }
    }

    /** For dropping, renaming or redefining it. */
    public void checkTable(TableName table) {
        refuse("table " + table, bound -> bound.rule().table().equals(table));
    }

    private void checkAlterations(TableName table, TokenCursor in) {
        while (!in.atEnd()) {
            boolean renamesPart = in.skip("RENAME", "COLUMN") || in.skip("RENAME", "INDEX") || in.skip("RENAME", "KEY");
            if (renamesPart || in.skip("DROP") || in.skip("CHANGE") || in.skip("MODIFY")) {
                in.skip("COLUMN");
                String column = in.next().unquoted();
                refuse(
                        "column " + column + " of " + table,
                        bound -> bound.rule().table().equals(table)
                                && bound.columns().stream().anyMatch(column::equalsIgnoreCase));
            } else if (in.skip("RENAME")
                    || ((in.skip("ENGINE", "=") || in.skip("ENGINE"))
                            && in.peek().unquoted().matches("(?i)MyISAM|MEMORY|CSV|ARCHIVE|BLACKHOLE"))) {
                checkTable(table);
            } else {
                in.next();
            }
        }
    }

    private void refuse(String what, java.util.function.Predicate<BoundRule> depends) {
        for (StoredPolicy stored : policies) {
            if (stored.rules().stream().anyMatch(depends)) {
                throw Failure.conflict("security policy " + stored.policy().name()
                        + " has SCHEMABINDING and depends on " + what + "; change or drop the policy first");
            }
        }
    }

    private static Optional<TableName> name(TokenCursor in, String schema) {
        List<String> parts = in.name();
        return parts.isEmpty() || parts.size() > 2 ? Optional.empty() : Optional.of(TableName.of(parts, schema));
    }
}
