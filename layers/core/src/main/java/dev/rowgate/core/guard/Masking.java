package dev.rowgate.core.guard;

import dev.rowgate.core.catalog.SystemSchemas;
import dev.rowgate.core.codec.Encoder;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.sql.Sql;
import dev.rowgate.core.sql.SqlLexer;
import dev.rowgate.core.sql.SqlToken;
import dev.rowgate.core.sql.TokenCursor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Keeps strings, quoted names and dotted names from the parser, whose rules for them differ from MySQL's. Each is
 * replaced by a plain word, and put back after printing: a string as a bound value, a name freshly quoted.
 */
final class Masking {
    static final String MARK = "rowgate_mask_";

    private static final Pattern NUMBER = Pattern.compile("\\d+([eE]\\d*)?");
    private static final String STAR = "*";

    /** {@code parts} are a name's; {@code sql} is what goes back. */
    private record Masked(List<String> parts, Sql sql) {}

    private final String schema;
    private final StringBuilder masked = new StringBuilder();
    private final Map<String, Masked> masks = new HashMap<>();
    private final Set<String> columns = new HashSet<>();
    private final Set<String> standIns = new HashSet<>();

    Masking(String text, List<Value> values, String schema) {
        this.schema = schema;
        List<SqlToken> tokens = SqlLexer.tokens(text, SqlLexer.Flavor.FILE);
        tokens.forEach(Masking::checkToken);
        Iterator<Value> nextValue = values.iterator();
        TokenCursor in = new TokenCursor(tokens);
        while (!in.atEnd()) {
            SqlToken token = in.peek();
            if (token.is("?")) {
                in.next();
                masked.append('\'')
                        .append(mask(List.of(), Encoder.alone(nextValue.next())))
                        .append('\'');
            } else if (token.type() == SqlToken.Type.STRING) {
                masked.append(string(in.next()));
            } else if (token.isName() && !NUMBER.matcher(token.text()).matches()) {
                masked.append(name(in));
            } else {
                // A space keeps -- and // from becoming a comment to the parser.
                masked.append(in.next().text())
                        .append((token.is("-") || token.is("/")) && in.peek().is(token.text()) ? " " : "");
            }
            masked.append(in.isSpaced() ? " " : "");
        }
    }

    String masked() {
        return masked.toString();
    }

    String schema() {
        return schema;
    }

    boolean isQualified(String word) {
        return parts(word).size() > 1;
    }

    /** The table that a word in the place of one stands for. It must be in the caller's schema. */
    String tableName(String word) {
        List<String> parts = parts(word);
        if (parts.isEmpty()
                || parts.size() > 2
                || (parts.size() == 2 && !parts.get(0).equals(schema))) {
            throw leavesSchema(parts);
        }
        return parts.get(parts.size() - 1);
    }

    /** A word for the tree, in the place of a table that has been accounted for. */
    String standInFor(Sql name) {
        String word = mask(List.of(), name);
        standIns.add(word);
        return word;
    }

    boolean isStandIn(String word) {
        return standIns.contains(word);
    }

    void acceptColumn(String word) {
        List<String> parts = parts(word);
        if (parts.size() > 3
                || (parts.size() == 3 && !parts.get(0).equals(schema))
                || (parts.size() == 2 && SystemSchemas.contains(parts.get(0)))) {
            throw leavesSchema(parts);
        }
        columns.add(word);
    }

    Sql unmask(List<SqlToken> printed) {
        Sql sql = new Sql();
        for (SqlToken token : printed) {
            String word = token.unquoted();
            Masked mask = masks.get(word);
            if (mask != null && mask.parts().size() > 1 && !columns.contains(word)) {
                throw leavesSchema(mask.parts());
            } else if (mask == null && token.type() == SqlToken.Type.STRING && !word.matches("\\p{XDigit}*")) {
                throw CheckedSql.notUnderstood("the string " + Failure.excerpt(token.text()));
            }
            sql.add(mask == null ? Sql.of(token.text()) : mask.sql());
        }
        return sql;
    }

    private static void checkToken(SqlToken token) {
        boolean foreign = token.type() == SqlToken.Type.VERSION_MARK
                || Stream.of("@", ";", "{", "\\", ":", "[").anyMatch(token::is)
                || (token.type() == SqlToken.Type.WORD
                        && (token.text().startsWith("$") || token.text().contains(MARK)));
        if (foreign) {
            throw CheckedSql.notUnderstood("it holds " + Failure.excerpt(token.text()));
        }
    }

    /** The digits of x'ff' and b'01' are no string, and stay. */
    private String string(SqlToken token) {
        boolean digits = masked.substring(Math.max(0, masked.length() - 2)).matches("\\W[xXbB]")
                && token.unquoted().matches("\\p{XDigit}*");
        return "'" + (digits ? token.unquoted() : mask(List.of(), Sql.value(token.unquoted()))) + "'";
    }

    private String name(TokenCursor in) {
        SqlToken first = in.next();
        List<String> parts = new ArrayList<>(List.of(first.unquoted()));
        Sql sql = new Sql().name(first.unquoted());
        // In SELECT .5 the dot is a number's.
        while (in.peek().is(".") && !NUMBER.matcher(in.peekSecond().text()).matches() && in.skip(".")) {
            SqlToken part = in.next();
            if (!part.isName() && !part.is(STAR)) {
                throw CheckedSql.notUnderstood("a name that ends in a dot");
            }
            parts.add(part.unquoted());
            sql.add(part.is(STAR) ? "." + STAR : "." + Sql.quote(part.unquoted()));
        }
        boolean plain = parts.size() == 1
                && first.type() == SqlToken.Type.WORD
                && first.text().chars().allMatch(c -> c < 0x80);
        return plain ? first.text() : " " + mask(parts, sql) + " ";
    }

    private List<String> parts(String word) {
        Masked mask = masks.get(word);
        return mask != null ? mask.parts() : word.matches("[\\w$]+") ? List.of(word) : List.of();
    }

    private String mask(List<String> parts, Sql sql) {
        String word = MARK + masks.size();
        masks.put(word, new Masked(parts, sql));
        return word;
    }

    private Failure leavesSchema(List<String> parts) {
        return Failure.forbidden("only root has the privilege to name anything but the tables of " + schema
                + " and their columns: " + Failure.excerpt(String.join(".", parts)));
    }
}
