package dev.rowgate.core.codec;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.rowgate.core.catalog.ColumnType;
import org.jspecify.annotations.Nullable;

/**
 * A value on its way into a statement.
 *
 * @param origin the type of the column that it was read from, by which it can go back into SQL as it came out
 */
public record Value(JsonNode json, @Nullable ColumnType origin) {
    public static final Value NULL = of(NullNode.getInstance());

    public static Value of(JsonNode json) {
        return new Value(json, null);
    }

    public static Value of(String text) {
        return of(TextNode.valueOf(text));
    }

    public static Value of(long number) {
        return of(LongNode.valueOf(number));
    }

    public boolean isNull() {
        return json.isNull();
    }

    /** The value as a piece of a longer string. */
    public String text() {
        return json.isTextual() ? json.textValue() : json.toString();
    }
}
