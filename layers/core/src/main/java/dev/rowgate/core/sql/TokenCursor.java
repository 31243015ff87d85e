package dev.rowgate.core.sql;

import dev.rowgate.core.error.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Steps through the significant tokens of a statement. */
public final class TokenCursor {
    private static final SqlToken END = new SqlToken(SqlToken.Type.SPACE, "");

    private final List<SqlToken> tokens;
    private int at;

    public TokenCursor(List<SqlToken> tokens) {
        this.tokens = tokens;
    }

    public boolean atEnd() {
        return peek().equals(END);
    }

    public SqlToken peek() {
        while (at < tokens.size() && !tokens.get(at).isSignificant()) {
            at++;
        }
        return at < tokens.size() ? tokens.get(at) : END;
    }

    public SqlToken next() {
        SqlToken token = peek();
        at = Math.min(at + 1, tokens.size());
        return token;
    }

    /** Passes over the words if they all come next. */
    public boolean skip(String... words) {
        int start = at;
        for (String word : words) {
            if (!next().is(word)) {
                at = start;
                return false;
            }
        }
        return true;
    }

    public void expect(String... words) {
        if (!skip(words)) {
            throw expected(String.join(" ", words));
        }
    }

    /** The parts of a name such as {@code shop.orders}. Empty if no name comes next. */
    public List<String> name() {
        List<String> parts = new ArrayList<>();
        while (peek().isName()) {
            parts.add(next().unquoted());
            if (!skip(".")) {
                break;
            }
        }
        return parts;
    }

    /** Whether a space or comment stands before the next token. */
    public boolean isSpaced() {
        return mark() > 0 && !tokens.get(at - 1).isSignificant();
    }

    public SqlToken peekSecond() {
        int start = at;
        next();
        SqlToken second = peek();
        at = start;
        return second;
    }

    /** A place to come back to with {@link #textSince}. */
    public int mark() {
        peek();
        return at;
    }

    /** As written, with each comment as a space. */
    public String textSince(int mark) {
        return tokens.subList(mark, at).stream()
                .map(token -> token.type() == SqlToken.Type.COMMENT ? " " : token.text())
                .collect(Collectors.joining())
                .strip();
    }

    public Failure expected(String what) {
        String found = atEnd() ? "the end" : Failure.excerpt(peek().text());
        int position = 1
                + tokens.subList(0, at).stream()
                        .mapToInt(token -> token.text().length())
                        .sum();
        return Failure.invalid("at position " + position + ": expected " + what + " but found " + found);
    }
}
