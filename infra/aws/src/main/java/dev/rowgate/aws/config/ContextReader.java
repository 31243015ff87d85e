package dev.rowgate.aws.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.json.Json;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Reads CDK context, where {@code -c a.b=1} and {@code "a": {"b": 1}} mean the same, and gathers every mistake. */
final class ContextReader {
    private final Map<String, String> values = new TreeMap<>();
    private final Set<String> asked = new TreeSet<>();
    private final List<String> mistakes = new ArrayList<>();

    ContextReader(Map<String, ?> context) {
        // The CDK's own keys all have other characters in them. Sorted, so that a.b overrides what a holds.
        new TreeMap<>(context).forEach((key, value) -> {
            if (key.matches("[A-Za-z0-9]+(\\..*)?")) {
                flatten(key, new ObjectMapper().valueToTree(value));
            }
        });
    }

    boolean has(String key) {
        return values.containsKey(key) || !namesBelow(key).isEmpty();
    }

    List<String> namesBelow(String key) {
        return values.keySet().stream()
                .filter(name -> name.startsWith(key + "."))
                .map(name -> name.substring(key.length() + 1))
                .toList();
    }

    Optional<String> text(String key, String pattern, String expected) {
        asked.add(key);
        Optional<String> value = Optional.ofNullable(values.get(key));
        value.filter(text -> !text.matches(pattern))
                .ifPresent(text -> refuse(key + " must be " + expected + ", not " + Failure.excerpt(text)));
        return value.filter(text -> text.matches(pattern));
    }

    String required(String key, String pattern, String expected) {
        if (!values.containsKey(key)) {
            refuse(key + " is missing: " + expected);
        }
        return text(key, pattern, expected).orElse("");
    }

    List<String> list(String key, String pattern, String expected) {
        return text(key, "(" + pattern + ")(,(" + pattern + "))*", expected).stream()
                .flatMap(text -> Stream.of(text.split(",")))
                .toList();
    }

    int number(String key, int least, int most, int otherwise) {
        String expected = "a whole number from " + least + " to " + most;
        Optional<Integer> value = text(key, "\\d{1,9}", expected).map(Integer::valueOf);
        if (value.isPresent() && (value.get() < least || value.get() > most)) {
            refuse(key + " must be " + expected + ", not " + value.get());
            return otherwise;
        }
        return value.orElse(otherwise);
    }

    boolean flag(String key) {
        return text(key, "true|false", "true or false").map(Boolean::valueOf).orElse(false);
    }

    void refuse(String mistake) {
        mistakes.add(mistake);
    }

    /** A setting that nothing read is a mistake too: it is misspelt, or it does not apply. */
    void finish() {
        values.keySet().stream()
                .filter(key -> !asked.contains(key))
                .forEach(key -> refuse(key + " is not a setting of this deployment; see docs/deploy.md"));
        if (!mistakes.isEmpty()) {
            throw new IllegalArgumentException(String.join("\n", mistakes));
        }
    }

    private void flatten(String key, JsonNode value) {
        if (value.isObject()) {
            value.properties().forEach(member -> flatten(key + "." + member.getKey(), member.getValue()));
        } else if (value.isArray()) {
            if (!value.isEmpty()) {
                values.put(
                        key,
                        String.join(
                                ",", value.valueStream().map(JsonNode::asText).toList()));
            }
        } else if (value.asText().matches("(?s)[{\\[].*")) {
            try {
                flatten(key, Json.parse(value.asText()));
            } catch (UncheckedIOException e) {
                refuse(key + " is not valid JSON");
            }
        } else {
            values.put(key, value.asText());
        }
    }
}
