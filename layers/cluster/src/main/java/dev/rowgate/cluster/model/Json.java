package dev.rowgate.cluster.model;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;

/** The layer's JSON, for replies and for what it stores. */
public final class Json {
    private static final ObjectMapper MAPPER = newMapper();

    private Json() {}

    /** Stores a record's components and nothing else, and reads what a later version of Rowgate wrote. */
    public static ObjectMapper newMapper() {
        return new ObjectMapper()
                .setVisibility(PropertyAccessor.IS_GETTER, Visibility.NONE)
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
    }

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    public static JsonNode tree(Object value) {
        return MAPPER.valueToTree(value);
    }

    /** Empty text, as from a NULL column, is an empty object. */
    public static ObjectNode parseObject(String text) {
        return !text.isEmpty() && read(text, JsonNode.class) instanceof ObjectNode object ? object : object();
    }

    public static <T> T read(String text, Class<T> type) {
        try {
            return MAPPER.readValue(text, type);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
