package dev.rowgate.ego;

import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.engine.Symbols;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.error.Limits;
import dev.rowgate.core.filter.Operand;
import dev.rowgate.core.filter.Predicate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/**
 * Parses Ego's filters, such as {@code AND(EQ(name,"Tom"),LT(age,65))}.
 *
 * <pre>
 * filter := term {"," term}
 * term   := operator "(" term {"," term} ")" | column | `column` | "text" | 'text' | number | true | false | .nil
 * </pre>
 */
public final class EgoFilter {
    /** What the names, strings and symbols in a filter stand for. */
    private record Meaning(
            Function<String, Operand> name, Function<String, Value> string, Function<String, Value> symbol) {}

    private record Term(Operand operand, int position) {}

    private final FilterScanner in;
    private final Meaning meaning;

    private EgoFilter(String text, Meaning meaning) {
        this.in = new FilterScanner(text);
        this.meaning = meaning;
    }

    /** A filter in a query, where braces in a string are only text. */
    public static Predicate parse(String text) {
        return new EgoFilter(text, new Meaning(Operand.Field::new, Value::of, new Symbols()::get)).filter();
    }

    /** A filter in a transaction. A symbol is a value, whatever its text looks like. */
    public static Predicate parse(String text, Symbols symbols) {
        return new EgoFilter(text, new Meaning(Operand.Field::new, symbols::interpolate, symbols::get)).filter();
    }

    /** A condition in a transaction, where a bare name is a symbol too. */
    public static Predicate condition(String text, Symbols symbols) {
        Meaning meaning =
                new Meaning(name -> new Operand.Literal(symbols.get(name)), symbols::interpolate, symbols::get);
        return new EgoFilter(text, meaning).filter();
    }

    /** Finds a mistake in a filter or condition before its symbols have values. */
    public static void checkSyntax(String text) {
        new EgoFilter(text, new Meaning(Operand.Field::new, Value::of, name -> Value.of(BooleanNode.TRUE))).filter();
    }

    private Predicate filter() {
        List<Term> terms = terms(0);
        if (!in.atEnd()) {
            throw in.expected("a comma or the end");
        }
        return Predicate.all(predicates(terms));
    }

    private List<Term> terms(int depth) {
        if (depth > Limits.NESTING) {
            throw Limits.tooDeep("the filter");
        }
        List<Term> terms = new ArrayList<>();
        do {
            int position = in.position();
            terms.add(new Term(operand(position, depth), position));
        } while (in.skip(","));
        return terms;
    }

    private Operand operand(int position, int depth) {
        Optional<String> word = in.word();
        if (word.isEmpty()) {
            return in.quoted('`').map(meaning.name()).orElseGet(() -> new Operand.Literal(literal()));
        } else if (in.skip("(")) {
            List<Term> operands = terms(depth + 1);
            if (!in.skip(")")) {
                throw in.expected("a comma or )");
            }
            return new Operand.Truth(apply(word.get().toUpperCase(Locale.ROOT), operands, position));
        } else if (word.get().equalsIgnoreCase("true") || word.get().equalsIgnoreCase("false")) {
            return new Operand.Literal(Value.of(BooleanNode.valueOf(Boolean.parseBoolean(word.get()))));
        }
        return meaning.name().apply(word.get());
    }

    private Value literal() {
        return in.quoted('"')
                .or(() -> in.quoted('\''))
                .map(meaning.string())
                .or(() -> in.number().map(number -> Value.of(DecimalNode.valueOf(number))))
                .or(() -> in.symbol().map(meaning.symbol()))
                .or(() -> in.skip(".nil") ? Optional.of(Value.NULL) : Optional.empty())
                .orElseThrow(() -> in.expected("an operator, a column or a value"));
    }

    private Predicate apply(String operator, List<Term> operands, int position) {
        return switch (operator) {
            case "EQ", "LT", "LE", "GT", "GE" -> {
                check(operands.size() == 2, position, operator + " takes two operands");
                yield new Predicate.Compare(
                        Predicate.Comparison.valueOf(operator),
                        operands.get(0).operand(),
                        operands.get(1).operand());
            }
            case "AND", "OR" -> {
                check(operands.size() >= 2, position, operator + " takes two or more operands");
                yield operator.equals("AND")
                        ? new Predicate.All(predicates(operands))
                        : new Predicate.Any(predicates(operands));
            }
            case "NOT" -> {
                check(operands.size() == 1, position, "NOT takes one operand");
                yield new Predicate.Not(predicate(operands.get(0)));
            }
            case "HAS", "HASANY", "CONTAINS", "HASALL", "CONTAINSALL" -> {
                check(operands.size() >= 2, position, operator + " takes a column and one or more texts");
                check(
                        !(operands.get(0).operand() instanceof Operand.Truth),
                        position,
                        operator + " cannot search a condition");
                List<Predicate> parts = operands.stream()
                        .skip(1)
                        .<Predicate>map(
                                part -> new Predicate.Contains(operands.get(0).operand(), part.operand()))
                        .toList();
                yield operator.endsWith("ALL") ? new Predicate.All(parts) : new Predicate.Any(parts);
            }
            default -> throw in.error(position, "unknown operator " + Failure.excerpt(operator));
        };
    }

    private List<Predicate> predicates(List<Term> terms) {
        return terms.stream().map(this::predicate).toList();
    }

    private Predicate predicate(Term term) {
        if (term.operand() instanceof Operand.Truth truth) {
            return truth.predicate();
        }
        boolean otherValue = term.operand() instanceof Operand.Literal literal
                && !literal.value().json().isBoolean();
        check(!otherValue, term.position(), "expected a condition but found a value");
        return new Predicate.IsTrue(term.operand());
    }

    private void check(boolean holds, int position, String otherwise) {
        if (!holds) {
            throw in.error(position, otherwise);
        }
    }
}
