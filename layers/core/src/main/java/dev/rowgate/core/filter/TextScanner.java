package dev.rowgate.core.filter;

import dev.rowgate.core.error.Failure;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the scanners of the filter languages share: a place in the text, and errors that say where. */
public abstract class TextScanner {
    protected final String text;
    protected int at;

    private final String what;

    /** {@code what} names the text in errors. */
    protected TextScanner(String text, String what) {
        this.text = text;
        this.what = what;
    }

    /** Where the next token starts. */
    public final int position() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return at;
    }

    public final boolean atEnd() {
        return position() == text.length();
    }

    /** Passes over the text, in any case, if it comes next. */
    public final boolean skip(String expected) {
        boolean found = text.regionMatches(true, position(), expected, 0, expected.length());
        at += found ? expected.length() : 0;
        return found;
    }

    public final Optional<String> match(Pattern pattern) {
        Matcher matcher = pattern.matcher(text).region(position(), text.length());
        if (!matcher.lookingAt()) {
            return Optional.empty();
        }
        at = matcher.end();
        return Optional.of(matcher.group());
    }

    public final Failure expected(String wanted) {
        String found = atEnd() ? "the end" : Failure.excerpt(text.substring(at).split("\\s", 2)[0]);
        return error(at, "expected " + wanted + " but found " + found);
    }

    /** Callers count positions from 1, in characters as they see them. */
    public final Failure error(int position, String cause) {
        return Failure.invalid(
                "invalid " + what + " at position " + (text.codePointCount(0, position) + 1) + ": " + cause);
    }
}
