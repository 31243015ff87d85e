package dev.rowgate.dab;

import dev.rowgate.core.filter.TextScanner;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the words and literals of an OData expression. */
final class ODataScanner extends TextScanner {
    private static final Pattern WORD = Pattern.compile("(@item\\.)?[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*");
    private static final Pattern CLAIM = Pattern.compile("@claims\\.[^\\s(),']+");
    private static final Pattern STRING = Pattern.compile("'(?:[^']++|'')*+'");

    ODataScanner(String text, String what) {
        super(text, what);
    }

    void expect(String punctuation) {
        if (!skip(punctuation)) {
            throw expected(punctuation);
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
}
