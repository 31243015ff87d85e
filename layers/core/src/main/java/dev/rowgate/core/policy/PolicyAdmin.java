package dev.rowgate.core.policy;

import dev.rowgate.core.catalog.TableName;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.db.Session;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.error.Limits;
import dev.rowgate.core.identity.Caller;
import dev.rowgate.core.identity.Permission;
import dev.rowgate.core.state.Documents;
import dev.rowgate.core.state.State;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Root's administration of security policies. A policy is checked whole, against the live schema, before it is stored. */
public record PolicyAdmin(State state, Caller caller, Deadline deadline) {
    public PolicyAdmin {
        caller.require(Permission.ROOT);
    }

    public List<Policy> list() {
        return state.read(deadline, StoredPolicy::all).stream()
                .map(StoredPolicy::policy)
                .toList();
    }

    public Policy get(String name) {
        return state.read(deadline, session -> StoredPolicy.find(session, name))
                .orElseThrow(() -> missing(name))
                .policy();
    }

    public Policy put(Policy policy) {
        return apply(policy.name(), old -> Optional.of(policy)).orElseThrow();
    }

    public void delete(String name) {
        apply(name, old -> {
            if (old.isEmpty()) {
                throw missing(name);
            }
            return Optional.empty();
        });
    }

    /** Runs CREATE, ALTER or DROP SECURITY POLICY, and returns the policy if there is one afterwards. */
    public Optional<Policy> run(String statement, String defaultSchema) {
        PolicyStatement parsed = PolicyStatement.parse(statement, defaultSchema);
        return apply(parsed.name(), parsed.change());
    }

    static Failure missing(String name) {
        return Failure.notFound("no such security policy: " + Failure.excerpt(name));
    }

    private Optional<Policy> apply(String name, UnaryOperator<Optional<Policy>> change) {
        return state.change(deadline, session -> {
            Optional<StoredPolicy> old = StoredPolicy.find(session, name);
            Optional<StoredPolicy> stored =
                    change.apply(old.map(StoredPolicy::policy)).map(policy -> bind(session, policy, old));
            Documents.POLICY.delete(session, Policy.key(name));
            stored.ifPresent(policy -> {
                checkOnePredicateEach(policy.policy(), StoredPolicy.all(session));
                policy.save(session);
            });
            return stored.map(StoredPolicy::policy);
        });
    }

    private StoredPolicy bind(Session session, Policy policy, Optional<StoredPolicy> old) {
        Limits.checkSteps(policy.rules().size(), "predicates");
        List<BoundRule> rules = new ArrayList<>();
        for (Rule rule : policy.rules()) {
            // A policy that was broken from outside can still be switched off.
            Optional<BoundRule> kept = old.stream()
                    .flatMap(each -> each.rules().stream())
                    .filter(bound -> !policy.enabled() && bound.rule().equals(rule))
                    .findFirst();
            try {
                rules.add(kept.orElseGet(() -> BoundRule.bind(session, rule, caller)));
            } catch (Failure failure) {
                throw failure.in("predicate " + (rules.size() + 1) + ", on "
                        + Failure.excerpt(rule.table().toString()));
            }
        }
        List<Rule> canonical = rules.stream().map(BoundRule::rule).toList();
        return new StoredPolicy(
                new Policy(
                        policy.name(), policy.enabled(), policy.schemaBinding(), policy.notForReplication(), canonical),
                rules);
    }

    private static void checkOnePredicateEach(Policy policy, List<StoredPolicy> others) {
        Map<Map.Entry<TableName, Moment>, String> owners = new HashMap<>();
        Stream<Policy> rivals =
                others.stream().map(StoredPolicy::policy).filter(other -> other.enabled() && policy.enabled());
        for (Policy each : Stream.concat(rivals, Stream.of(policy)).toList()) {
            for (Rule rule : each.rules()) {
                for (Moment moment : rule.moments()) {
                    String owner = owners.putIfAbsent(Map.entry(rule.table(), moment), each.name());
                    if (owner != null) {
                        throw Failure.invalid("table " + rule.table() + " already has a predicate for " + moment.label()
                                + ", in policy " + owner);
                    }
                }
            }
        }
    }
}
