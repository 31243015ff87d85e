package dev.rowgate.core.policy;

import dev.rowgate.core.catalog.TableName;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.sql.SqlLexer;
import dev.rowgate.core.sql.SqlToken;
import dev.rowgate.core.sql.TokenCursor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * CREATE, ALTER or DROP SECURITY POLICY, as in Transact-SQL, parsed into a change to the policy of that name.
 *
 * <pre>
 * CREATE SECURITY POLICY name clause, ... [WITH (STATE = ON|OFF, SCHEMABINDING = ON|OFF)] [NOT FOR REPLICATION]
 * ALTER SECURITY POLICY name [clause, ...] [WITH (...)] [NOT FOR REPLICATION]
 * DROP SECURITY POLICY [IF EXISTS] name
 * clause := {ADD | ALTER} [FILTER | BLOCK] PREDICATE {function(arguments) | (expression)} ON table [when]
 *         | DROP [FILTER | BLOCK] PREDICATE ON table [when]
 * </pre>
 */
record PolicyStatement(String name, UnaryOperator<Optional<Policy>> change) {
    private enum Verb {
        ADD,
        ALTER,
        DROP
    }

    private record Clause(Verb verb, Rule rule) {}

    private record Body(List<Clause> clauses, Map<String, Boolean> options, boolean notForReplication) {
        Policy applyTo(Policy policy) {
            List<Rule> rules = new ArrayList<>(policy.rules());
            for (Clause clause : clauses) {
                if (clause.verb() != Verb.ADD && !rules.removeIf(clause.rule()::hasSamePlace)) {
                    throw Failure.invalid("policy " + policy.name() + " has no such predicate on "
                            + clause.rule().table());
                } else if (clause.verb() != Verb.DROP) {
                    rules.add(clause.rule());
                }
            }
            return new Policy(
                    policy.name(),
                    options.getOrDefault("STATE", policy.enabled()),
                    options.getOrDefault("SCHEMABINDING", policy.schemaBinding()),
                    notForReplication || policy.notForReplication(),
                    rules);
        }
    }

    static PolicyStatement parse(String text, String defaultSchema) {
        TokenCursor in = new TokenCursor(SqlLexer.tokens(text, SqlLexer.Flavor.POLICY));
        PolicyStatement statement = statement(in, defaultSchema);
        in.skip(";");
        if (!in.atEnd()) {
            throw in.expected("the end");
        }
        return statement;
    }

    private static PolicyStatement statement(TokenCursor in, String defaultSchema) {
        if (in.skip("CREATE", "SECURITY", "POLICY")) {
            String name = String.join(".", name(in, "the policy's name"));
            Body body = body(in, defaultSchema, List.of(Verb.ADD));
            return new PolicyStatement(name, old -> {
                if (old.isPresent()) {
                    throw Failure.invalid("security policy already exists: " + name);
                }
                return Optional.of(body.applyTo(new Policy(name, true, true, false, List.of())));
            });
        } else if (in.skip("ALTER", "SECURITY", "POLICY")) {
            String name = String.join(".", name(in, "the policy's name"));
            Body body = body(in, defaultSchema, List.of(Verb.values()));
            return new PolicyStatement(
                    name, old -> Optional.of(body.applyTo(old.orElseThrow(() -> PolicyAdmin.missing(name)))));
        } else if (!in.skip("DROP", "SECURITY", "POLICY")) {
            throw in.expected("CREATE, ALTER or DROP SECURITY POLICY");
        }
        boolean mayBeMissing = in.skip("IF", "EXISTS");
        String name = String.join(".", name(in, "the policy's name"));
        return new PolicyStatement(name, old -> {
            if (old.isEmpty() && !mayBeMissing) {
                throw PolicyAdmin.missing(name);
            }
            return Optional.empty();
        });
    }

    private static Body body(TokenCursor in, String defaultSchema, List<Verb> verbs) {
        List<Clause> clauses = new ArrayList<>();
        if (verbs.size() == 1 || !(in.peek().is("WITH") || in.peek().is("NOT"))) {
            boolean bracketed = in.skip("(");
            do {
                clauses.add(clause(in, defaultSchema, verbs));
            } while (in.skip(","));
            if (bracketed) {
                in.expect(")");
            }
        }
        return new Body(clauses, in.skip("WITH") ? options(in) : Map.of(), in.skip("NOT", "FOR", "REPLICATION"));
    }

    private static Clause clause(TokenCursor in, String defaultSchema, List<Verb> verbs) {
        Verb verb = verbs.stream()
                .filter(each -> in.skip(each.name()))
                .findFirst()
                .orElseThrow(() -> in.expected(verbs.stream().map(Verb::name).collect(Collectors.joining(" or "))));
        boolean block = !in.skip("FILTER") && in.skip("BLOCK");
        in.expect("PREDICATE");
        String expression = verb == Verb.DROP ? "" : predicate(in);
        in.expect("ON");
        TableName table = TableName.of(name(in, "a table"), defaultSchema);
        Set<Moment> moments = block
                ? Moment.EVERY_BLOCK.stream()
                        .filter(moment -> in.skip(moment.label().split(" ")))
                        .findFirst()
                        .map(Set::of)
                        .orElse(Moment.EVERY_BLOCK)
                : Set.of(Moment.FILTER);
        return new Clause(verb, new Rule(table, expression, moments));
    }

    private static String predicate(TokenCursor in) {
        int start = in.mark();
        boolean inline = in.name().isEmpty();
        in.expect("(");
        int depth = 1;
        while (depth > 0) {
            if (in.atEnd()) {
                throw in.expected(")");
            }
            SqlToken token = in.next();
            depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
        }
        String text = in.textSince(start);
        return inline ? text.substring(1, text.length() - 1).strip() : text;
    }

    private static Map<String, Boolean> options(TokenCursor in) {
        Map<String, Boolean> options = new HashMap<>();
        in.expect("(");
        do {
            String option = Stream.of("STATE", "SCHEMABINDING")
                    .filter(each -> !options.containsKey(each) && in.skip(each, "="))
                    .findFirst()
                    .orElseThrow(() -> in.expected("STATE = or SCHEMABINDING =, once each,"));
            if (!in.peek().is("ON") && !in.peek().is("OFF")) {
                throw in.expected("ON or OFF");
            }
            options.put(option, in.next().is("ON"));
            in.skip(",");
        } while (!in.skip(")"));
        return options;
    }

    private static List<String> name(TokenCursor in, String what) {
        List<String> parts = in.name();
        if (parts.isEmpty() || parts.size() > 2) {
            throw in.expected(what);
        }
        return parts;
    }
}
