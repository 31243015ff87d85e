package dev.rowgate.core.sql;

import dev.rowgate.core.error.Failure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A statement or part of one. Names enter it quoted and values bound; only Rowgate's own words enter as text. */
public final class Sql {
    private static final int LOGGED_TOKENS = 1_000;

    private final StringBuilder text = new StringBuilder();
    private final List<@Nullable Object> parameters = new ArrayList<>();

    /** Each {@code ?} in the text takes a string, number, byte array or null. */
    public static Sql of(String text, @Nullable Object... parameters) {
        Sql sql = new Sql().add(text);
        Collections.addAll(sql.parameters, parameters);
        return sql;
    }

    public static Sql value(@Nullable Object value) {
        return new Sql().bind(value);
    }

    /**
     * Connector/J takes a backslash in a name for an escape, though MySQL does not. If the two disagreed on where a
     * name ends, a bound value could land inside one. A backtick in a comment brings the driver back into step.
     */
    public static String quote(String name) {
        if (name.contains("\\`")) {
            throw Failure.invalid("a name cannot hold a backslash before a backtick: " + Failure.excerpt(name));
        }
        int backslashes = 0;
        while (backslashes < name.length() && name.charAt(name.length() - 1 - backslashes) == '\\') {
            backslashes++;
        }
        return '`' + name.replace("`", "``") + (backslashes % 2 == 0 ? "`" : "`/*`*/");
    }

    public Sql add(String words) {
        text.append(words);
        return this;
    }

    public Sql add(Sql part) {
        text.append(part.text);
        parameters.addAll(part.parameters);
        return this;
    }

    public Sql name(String name) {
        return add(quote(name));
    }

    public Sql bind(@Nullable Object value) {
        parameters.add(value);
        return add("?");
    }

    public <T> Sql join(String separator, Iterable<T> items, Function<T, Sql> part) {
        String next = "";
        for (T item : items) {
            add(next).add(part.apply(item));
            next = separator;
        }
        return this;
    }

    public String text() {
        return text.toString();
    }

    public List<@Nullable Object> parameters() {
        return Collections.unmodifiableList(parameters);
    }

    /** About how many characters go to the server. */
    public long size() {
        long size = text.length();
        for (Object parameter : parameters) {
            size += parameter instanceof String s ? s.length() : parameter instanceof byte[] b ? 2L * b.length : 20;
        }
        return size;
    }

    /** For a log. A caller's own SQL can hold its values as strings. */
    public String withoutStrings() {
        return SqlLexer.tokens(text(), SqlLexer.Flavor.FILE).stream()
                .map(token -> token.type() == SqlToken.Type.STRING ? "?" : token.text())
                .limit(LOGGED_TOKENS)
                .collect(Collectors.joining());
    }

    /** Without the values, which may be secret. */
    @Override
    public String toString() {
        return text();
    }
}
