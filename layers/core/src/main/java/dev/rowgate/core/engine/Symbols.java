package dev.rowgate.core.engine;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.error.Limits;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The named values of one transaction. A name in double braces refers to one. */
public final class Symbols {
    private static final Pattern REFERENCE = Pattern.compile("\\{\\{([^{}]+)}}");

    /** Most are column names, so they match in any case too. */
    private final Map<String, Value> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    public static boolean occurIn(String text) {
        return REFERENCE.matcher(text).find();
    }

    public void set(String name, Value value) {
        values.put(name, value);
    }

    public Value get(String name) {
        Value value = values.get(name.strip());
        if (value == null) {
            throw Failure.invalid("unknown symbol: " + Failure.excerpt(name));
        }
        return value;
    }

    /** A string that is exactly one reference takes the symbol's value and type. Any other value is itself. */
    public Value resolve(JsonNode json) {
        Matcher whole = REFERENCE.matcher(json.isTextual() ? json.textValue() : "");
        return whole.matches() ? get(whole.group(1)) : Value.of(json);
    }

    /** As {@link #resolve}, but references inside a longer string are filled in too. */
    public Value interpolate(String text) {
        return REFERENCE.matcher(text).matches() ? resolve(TextNode.valueOf(text)) : Value.of(fillIn(text));
    }

    /** One pass only, so braces in a symbol's value are just braces. */
    public String fillIn(String text) {
        StringBuilder filled = new StringBuilder();
        Matcher reference = REFERENCE.matcher(text);
        while (reference.find()) {
            Value value = get(reference.group(1));
            if (value.isNull()) {
                throw Failure.invalid("symbol " + reference.group(1) + " is null, so it cannot be part of a text");
            }
            reference.appendReplacement(filled, Matcher.quoteReplacement(value.text()));
            if (filled.length() > Limits.BODY_BYTES) {
                throw new Failure(Failure.Kind.TOO_LARGE, "a text made from symbols is over the limit of 4 MB");
            }
        }
        return reference.appendTail(filled).toString();
    }
}
