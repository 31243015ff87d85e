package dev.rowgate.dab;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.rowgate.core.catalog.ColumnType;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.engine.Operation;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.error.Limits;
import dev.rowgate.core.filter.Operand;
import dev.rowgate.core.filter.Predicate;
import dev.rowgate.core.filter.Predicate.Comparison;
import dev.rowgate.core.publish.Field;
import dev.rowgate.core.publish.Fields;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Parses {@code $filter} and database policies. From the loosest binding to the tightest: {@code or}; {@code and};
 * {@code eq ne}; {@code gt ge lt le in}; {@code not}.
 */
public final class ODataFilter {
    /** What may be compared with what. A claim or null goes with anything. */
    private enum Family {
        ANY,
        BOOLEAN,
        NUMBER,
        TEXT,
        TIME,
        OPAQUE
    }

    private record Term(Operand operand, Family family, int position) {}

    private static final Pattern MOMENT =
            Pattern.compile("\\d{4}-\\d\\d-\\d\\d(T[\\d:.]+(Z|[+-]\\d\\d:\\d\\d)?)?|\\d\\d:\\d\\d(:[\\d.]+)?");
    private static final Pattern GUID = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?\\d{1,400}(\\.\\d{1,400})?([eE][+-]?\\d{1,4})?(?![\\w.])");
    private static final String ITEM = "@item.";
    private static final String CLAIMS = "@claims.";

    private final ODataScanner in;
    private final Fields fields;
    private final Consumer<Field> checkField;
    private final Optional<Function<String, Value>> claims;
    private int depth;

    private ODataFilter(
            ODataScanner in, Fields fields, Consumer<Field> checkField, Optional<Function<String, Value>> claims) {
        this.in = in;
        this.fields = fields;
        this.checkField = checkField;
        this.claims = claims;
    }

    /** {@code checkField} may refuse a field, and does so before anything about its type is said. */
    public static Predicate filter(String text, Fields fields, Consumer<Field> checkField) {
        return new ODataFilter(new ODataScanner(text, "$filter"), fields, checkField, Optional.empty()).whole();
    }

    /** Over {@code @item.field} and {@code @claims.name}. A claim is a value, whatever its text looks like. */
    static Predicate policy(String text, Fields fields, Consumer<Field> checkField, Function<String, Value> claims) {
        return new ODataFilter(new ODataScanner(text, "policy"), fields, checkField, Optional.of(claims)).whole();
    }

    /** {@code $orderby}: fields, each with {@code asc} or {@code desc} if wanted. */
    public static List<Operation.Order> order(String text) {
        ODataScanner in = new ODataScanner(text, "$orderby");
        List<Operation.Order> order = new ArrayList<>();
        do {
            String field = in.string().or(in::word).orElseThrow(() -> in.expected("a field"));
            order.add(new Operation.Order(field, !in.skipWord("asc") && in.skipWord("desc")));
        } while (in.skip(","));
        if (!in.atEnd()) {
            throw in.expected("asc, desc, a comma or the end");
        }
        return order;
    }

    private Predicate whole() {
        Term term = or();
        if (!in.atEnd()) {
            throw in.expected("an operator or the end");
        }
        return condition(term);
    }

    private Term or() {
        return junction("or", () -> junction("and", this::equality, Predicate.All::new), Predicate.Any::new);
    }

    private Term junction(String keyword, Supplier<Term> operand, Function<List<Predicate>, Predicate> combine) {
        List<Term> terms = new ArrayList<>();
        do {
            terms.add(operand.get());
        } while (in.skipWord(keyword));
        return terms.size() == 1
                ? terms.get(0)
                : truth(combine.apply(terms.stream().map(this::condition).toList()), terms.get(0));
    }

    private Term equality() {
        Term left = relation();
        if (in.skipWord("eq")) {
            return truth(compare(Comparison.EQ, left, relation()), left);
        }
        return in.skipWord("ne") ? truth(new Predicate.Not(compare(Comparison.EQ, left, relation())), left) : left;
    }

    private Term relation() {
        Term left = unary();
        for (Comparison comparison : List.of(Comparison.GT, Comparison.GE, Comparison.LT, Comparison.LE)) {
            if (in.skipWord(comparison.name().toLowerCase(Locale.ROOT))) {
                return truth(compare(comparison, left, unary()), left);
            }
        }
        if (!in.skipWord("in")) {
            return left;
        } else if (!(left.operand() instanceof Operand.Field)) {
            throw in.error(left.position(), "in needs a field on its left");
        }
        List<Predicate> choices = new ArrayList<>();
        in.expect("(");
        do {
            choices.add(compare(Comparison.EQ, left, unary()));
        } while (in.skip(","));
        in.expect(")");
        return truth(new Predicate.Any(choices), left);
    }

    private Term unary() {
        int position = in.position();
        if (++depth > Limits.NESTING + 1) {
            throw Limits.tooDeep("the filter");
        }
        Term term;
        if (in.skipWord("not")) {
            term = new Term(new Operand.Truth(new Predicate.Not(condition(unary()))), Family.BOOLEAN, position);
        } else if (in.skip("(")) {
            term = or();
            in.expect(")");
        } else {
            term = literal(position)
                    .orElseGet(() -> named(in.word().orElseThrow(() -> in.expected("a field or a value")), position));
        }
        depth--;
        return term;
    }

    private Optional<Term> literal(int position) {
        BiFunction<JsonNode, Family, Term> term =
                (json, family) -> new Term(new Operand.Literal(Value.of(json)), family, position);
        return in.string()
                .or(() -> in.match(GUID))
                .map(text -> term.apply(TextNode.valueOf(text), Family.TEXT))
                .or(() -> in.match(MOMENT).map(text -> term.apply(TextNode.valueOf(text), Family.TIME)))
                .or(() -> in.match(NUMBER)
                        .map(digits -> term.apply(DecimalNode.valueOf(new BigDecimal(digits)), Family.NUMBER)))
                .or(() -> Stream.of("true", "false")
                        .filter(in::skipWord)
                        .findFirst()
                        .map(word -> term.apply(BooleanNode.valueOf(word.equals("true")), Family.BOOLEAN)))
                .or(() -> in.skipWord("null")
                        ? Optional.of(term.apply(NullNode.getInstance(), Family.ANY))
                        : Optional.empty());
    }

    private Term named(String word, int position) {
        if (in.skip("(")) {
            return call(word, position);
        } else if (claims.isPresent() && word.startsWith(CLAIMS)) {
            return new Term(
                    new Operand.Literal(claims.get().apply(word.substring(CLAIMS.length()))), Family.ANY, position);
        }
        String name = claims.isPresent() && word.startsWith(ITEM) ? word.substring(ITEM.length()) : word;
        Field field = fields.find(name).orElseThrow(() -> in.error(position, "unknown field " + Failure.excerpt(name)));
        checkField.accept(field);
        return new Term(new Operand.Field(name), family(field.column().type()), position);
    }

    private Term call(String function, int position) {
        if (!Set.of("contains", "startswith", "endswith").contains(function)) {
            throw in.error(position, "unknown function " + Failure.excerpt(function));
        }
        Term text = unary();
        in.expect(",");
        Term part = unary();
        in.expect(")");
        if (text.family() != Family.TEXT
                || !(part.operand() instanceof Operand.Literal literal)
                || (part.family() != Family.TEXT && part.family() != Family.ANY)) {
            throw in.error(position, function + " takes a text field and a string");
        }
        Predicate like = new Predicate.Like(
                text.operand(), !function.equals("startswith"), literal.value(), !function.equals("endswith"));
        return new Term(new Operand.Truth(like), Family.BOOLEAN, position);
    }

    private Predicate compare(Comparison comparison, Term left, Term right) {
        if (!goesWith(left, right) && !goesWith(right, left)) {
            throw in.error(right.position(), "the two sides of this comparison have types that cannot be compared");
        }
        return new Predicate.Compare(comparison, left.operand(), right.operand());
    }

    /** A time may also be quoted, and a TINYINT(1) may hold any small number. */
    private static boolean goesWith(Term one, Term other) {
        boolean literal = one.operand() instanceof Operand.Literal && other.operand() instanceof Operand.Field;
        return one.family() == Family.ANY
                || (one.family() == other.family() && one.family() != Family.OPAQUE)
                || (literal && one.family() == Family.TEXT && other.family() == Family.TIME)
                || (literal && one.family() == Family.NUMBER && other.family() == Family.BOOLEAN);
    }

    private Predicate condition(Term term) {
        if (term.family() != Family.BOOLEAN) {
            throw in.error(term.position(), "expected a condition; after not, a comparison needs brackets");
        }
        return term.operand() instanceof Operand.Truth truth ? truth.predicate() : new Predicate.IsTrue(term.operand());
    }

    private static Term truth(Predicate predicate, Term first) {
        return new Term(new Operand.Truth(predicate), Family.BOOLEAN, first.position());
    }

    private static Family family(ColumnType type) {
        return switch (type.kind()) {
            case BOOLEAN, BIT, INTEGER, YEAR, DECIMAL, FLOAT, DOUBLE ->
                type.isTruthValue() ? Family.BOOLEAN : Family.NUMBER;
            case TEXT, ENUM, SET -> Family.TEXT;
            case DATE, DATETIME, TIME -> Family.TIME;
            case BINARY, JSON, GEOMETRY, VECTOR -> Family.OPAQUE;
        };
    }
}
