package dev.rowgate.core.sql;

import dev.rowgate.core.error.Failure;
import dev.rowgate.core.sql.SqlToken.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells SQL's words from its strings, quoted names and comments. It does not parse. */
public final class SqlLexer {
    public enum Flavor {
        /** A file for the mysql client: double quotes make a string. */
        FILE,
        /** SQL in a request: double quotes make a name, and there are symbols and {@code //} lines. */
        REQUEST,
        /** A security policy: double quotes and square brackets make a name. */
        POLICY
    }

    private static final Pattern SYMBOL = Pattern.compile("\\{\\{[^{}]+}}");
    private static final Pattern VERSION_MARK = Pattern.compile("/\\*!\\d*");

    private final String text;
    private final Flavor flavor;
    private int at;
    private int line = 1;
    private boolean lineIsBlank = true;

    public SqlLexer(String text, Flavor flavor) {
        this.text = text;
        this.flavor = flavor;
    }

    public static List<SqlToken> tokens(String text, Flavor flavor) {
        SqlLexer lexer = new SqlLexer(text, flavor);
        List<SqlToken> tokens = new ArrayList<>();
        while (lexer.hasNext()) {
            tokens.add(lexer.next(";"));
        }
        return tokens;
    }

    boolean hasNext() {
        return at < text.length();
    }

    int line() {
        return line;
    }

    /** Passes over the given text if it comes next. */
    boolean skip(String expected) {
        boolean found = text.startsWith(expected, at);
        if (found) {
            take(Type.PUNCTUATION, at + expected.length());
        }
        return found;
    }

    String restOfLine() {
        return take(Type.COMMENT, endOfLine()).text();
    }

    /** A word ends at the delimiter, since {@code END$$} would otherwise be one. */
    SqlToken next(String delimiter) {
        char c = text.charAt(at);
        if (c <= ' ') {
            return take(Type.SPACE, at + 1);
        } else if (c == '\'' || (c == '"' && flavor == Flavor.FILE)) {
            return take(Type.STRING, endOfQuoted(c, true));
        } else if (c == '`' || c == '"' || (c == '[' && flavor == Flavor.POLICY)) {
            return take(Type.QUOTED_NAME, endOfQuoted(c == '[' ? ']' : c, false));
        } else if (startsLineComment(c)) {
            return take(Type.COMMENT, endOfLine());
        } else if (text.startsWith("/*", at)) {
            return match(VERSION_MARK, Type.VERSION_MARK).orElseGet(this::blockComment);
        } else if (c == '{' && flavor == Flavor.REQUEST) {
            return match(SYMBOL, Type.SYMBOL).orElseGet(() -> take(Type.PUNCTUATION, at + 1));
        } else if (!isWordPart(c)) {
            return take(Type.PUNCTUATION, at + 1);
        }
        int end = at + 1;
        while (end < text.length() && isWordPart(text.charAt(end)) && !text.startsWith(delimiter, end)) {
            end++;
        }
        return take(Type.WORD, end);
    }

    private static boolean isWordPart(char c) {
        return c >= 0x80 || c == '_' || c == '$' || Character.isLetterOrDigit(c);
    }

    private boolean startsLineComment(char c) {
        return c == '#'
                || (text.startsWith("--", at) && (at + 2 == text.length() || text.charAt(at + 2) <= ' '))
                || (flavor == Flavor.REQUEST && lineIsBlank && text.startsWith("//", at));
    }

    private SqlToken blockComment() {
        int close = text.indexOf("*/", at + 2);
        if (close < 0) {
            throw Failure.invalid("the comment that opens on line " + line + " is never closed");
        }
        return take(Type.COMMENT, close + 2);
    }

    private int endOfLine() {
        int end = text.indexOf('\n', at);
        return end < 0 ? text.length() : end;
    }

    private int endOfQuoted(char close, boolean backslashEscapes) {
        int i = at + 1;
        while (i < text.length()) {
            char c = text.charAt(i);
            boolean doubled = c == close && i + 1 < text.length() && text.charAt(i + 1) == close;
            if (c == close && !doubled) {
                return i + 1;
            }
            i += doubled || (c == '\\' && backslashEscapes) ? 2 : 1;
        }
        throw Failure.invalid("the " + text.charAt(at) + " that opens on line " + line + " is never closed");
    }

    private Optional<SqlToken> match(Pattern pattern, Type type) {
        Matcher matcher = pattern.matcher(text).region(at, text.length());
        return matcher.lookingAt() ? Optional.of(take(type, matcher.end())) : Optional.empty();
    }

    private SqlToken take(Type type, int end) {
        SqlToken token = new SqlToken(type, text.substring(at, end));
        while (at < end) {
            char c = text.charAt(at++);
            line += c == '\n' ? 1 : 0;
            lineIsBlank = c == '\n' || (lineIsBlank && c <= ' ');
        }
        return token;
    }
}
