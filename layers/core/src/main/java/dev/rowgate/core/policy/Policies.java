package dev.rowgate.core.policy;

import dev.rowgate.core.catalog.Table;
import dev.rowgate.core.catalog.TableName;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.identity.Caller;
import dev.rowgate.core.state.Generation;
import dev.rowgate.core.state.State;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Every policy, as the engine consults them. They go by schema and table name, whichever data source leads there. */
public final class Policies {
    private record Enabled(String policy, BoundRule bound) {}

    private static final Generation.Cache<Policies> CACHE = new Generation.Cache<>("policy", Policies.class);

    private final List<StoredPolicy> all;
    private final Map<TableName, List<Enabled>> enabled;

    private Policies(List<StoredPolicy> all) {
        this.all = all;
        this.enabled = all.stream()
                .filter(stored -> stored.policy().enabled())
                .flatMap(stored -> stored.rules().stream()
                        .map(bound -> new Enabled(stored.policy().name(), bound)))
                .collect(Collectors.groupingBy(each -> each.bound().rule().table()));
    }

    public static Policies current(State state, Deadline deadline) {
        return state.current(deadline).get(CACHE, "", () -> new Policies(state.read(deadline, StoredPolicy::all)));
    }

    public SchemaBinding schemaBinding() {
        return new SchemaBinding(
                all.stream().filter(stored -> stored.policy().schemaBinding()).toList());
    }

    /** Refuses a table that cannot be served safely. {@code exists} tells whether another table is there. */
    public RowSecurity on(Table table, Caller caller, java.util.function.Predicate<TableName> exists) {
        if (enabled.isEmpty()) {
            return RowSecurity.NONE;
        }
        Map<Moment, RowSecurity.Condition> conditions = new EnumMap<>(Moment.class);
        for (Enabled each : enabled.getOrDefault(table.name(), List.of())) {
            checkIntact(each, table);
            RowSecurity.Condition condition =
                    new RowSecurity.Condition(each.policy(), each.bound().toSql(table, caller));
            each.bound().rule().moments().forEach(moment -> conditions.put(moment, condition));
        }
        Set<Moment> beneath = table.sources().tables().stream()
                .flatMap(source -> enabled.getOrDefault(source, List.of()).stream())
                .flatMap(each -> each.bound().rule().moments().stream())
                .filter(moment -> !conditions.containsKey(moment))
                .collect(Collectors.toSet());
        if (conditions.isEmpty()) {
            checkUnprotected(table, beneath, exists);
        }
        return new RowSecurity(conditions, beneath);
    }

    private static void checkIntact(Enabled each, Table table) {
        if (!hasAll(table, each.bound().columns())) {
            throw RowSecurity.broken(each.policy(), "a column that it uses is gone");
        } else if (table.storage() == Table.Storage.NON_TRANSACTIONAL
                && !each.bound().rule().moments().contains(Moment.FILTER)) {
            throw RowSecurity.broken(each.policy(), "its table can no longer roll back");
        }
    }

    private void checkUnprotected(Table table, Set<Moment> beneath, java.util.function.Predicate<TableName> exists) {
        if (!beneath.isEmpty() || !table.sources().complete()) {
            throw Failure.forbidden("view " + table.name().name() + (beneath.isEmpty() ? " may read" : " reads")
                    + " a table that is under a security policy, so it needs a policy of its own");
        }
        enabled.forEach((name, rules) -> {
            if (hasAll(table, rules.get(0).bound().shape()) && !exists.test(name)) {
                throw RowSecurity.broken(
                        rules.get(0).policy(), "its table is gone, and this one may be it under a new name");
            }
        });
    }

    private static boolean hasAll(Table table, List<String> columns) {
        return columns.stream().allMatch(column -> table.find(column).isPresent());
    }
}
