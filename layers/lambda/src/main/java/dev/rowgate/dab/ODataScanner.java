package dev.rowgate.dab;

import dev.rowgate.core.error.Failure;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the words and literals of an OData expression, and says where it went wrong. */
final class ODataScanner {
    private static final Pattern WORD = Pattern.compile("(@item\\.)?[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*");
    private static final Pattern CLAIM = Pattern.compile("@claims\\.[^\\s(),']+");
    private static final Pattern STRING = Pattern.compile("'(?:[^']++|'')*+'");

    private final String text;
    private final String what;
    private int at;

    ODataScanner(String text, String what) {
        this.text = text;
        this.what = what;
    }

    int position() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return at;
    }

    boolean atEnd() {
        return position() == text.length();
    }

    boolean skip(char punctuation) {
        boolean found = !atEnd() && text.charAt(at) == punctuation;
        at += found ? 1 : 0;
        return found;
    }

    void expect(char punctuation) {
        if (!skip(punctuation)) {
            throw expected(String.valueOf(punctuation));
        }
    }

    boolean skipWord(String keyword) {
        int start = position();
        boolean found = word().filter(keyword::equals).isPresent();
        at = found ? at : start;
        return found;
    }

    Optional<String> word() {
        return match(CLAIM).or(() -> match(WORD));
    }

    Optional<String> string() {
        Optional<String> quoted = match(STRING);
        if (quoted.isEmpty() && !atEnd() && text.charAt(at) == '\'') {
            throw error(at, "this ' is never closed");
        }
        return quoted.map(found -> found.substring(1, found.length() - 1).replace("''", "'"));
    }

    Optional<String> match(Pattern pattern) {
        Matcher matcher = pattern.matcher(text).region(position(), text.length());
        if (!matcher.lookingAt()) {
            return Optional.empty();
        }
        at = matcher.end();
        return Optional.of(matcher.group());
    }

    Failure expected(String wanted) {
        return error(
                position(),
                "expected " + wanted + " but found "
                        + (atEnd() ? "the end" : text.substring(at).split("\\s")[0]));
    }

    Failure error(int position, String cause) {
        return Failure.invalid("invalid " + what + " at position " + (text.codePointCount(0, position) + 1) + ": "
                + Failure.excerpt(cause));
    }
}
