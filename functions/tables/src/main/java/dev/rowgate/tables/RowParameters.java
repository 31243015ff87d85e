package dev.rowgate.tables;

import dev.rowgate.core.engine.Operation;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.filter.Predicate;
import dev.rowgate.ego.EgoFilter;
import dev.rowgate.lambda.http.Query;
import java.util.List;
import java.util.Optional;

/** The query parameters that choose rows and columns. */
final class RowParameters {
    private RowParameters() {}

    /** {@code start} counts from 1, and 0 means the same. */
    static Operation.Page page(Query query) {
        return new Operation.Page(Math.max(0, query.number("start", 0).orElse(1) - 1), query.number("limit", 1));
    }

    static List<String> columns(Query query, String parameter) {
        return query.list(parameter).stream().map(RowParameters::unquoted).toList();
    }

    static List<Operation.Order> order(Query query) {
        return query.list("sort").stream()
                .map(item -> new Operation.Order(
                        unquoted(item.startsWith("~") ? item.substring(1) : item), item.startsWith("~")))
                .toList();
    }

    /** An unset shell variable gives an empty filter, which must not come to mean every row. */
    static Predicate filterForWrite(Query query) {
        Optional<String> filter = query.single("filter");
        if (filter.isPresent() && filter.get().isBlank()) {
            throw Failure.invalid("the filter is empty; leave the parameter out if you mean every row");
        }
        return filter.map(EgoFilter::parse).orElse(Predicate.ALWAYS);
    }

    private static String unquoted(String name) {
        return name.length() > 2 && name.startsWith("`") && name.endsWith("`")
                ? name.substring(1, name.length() - 1).replace("``", "`")
                : name;
    }
}
