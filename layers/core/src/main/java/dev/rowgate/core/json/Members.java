package dev.rowgate.core.json;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.core.error.Failure;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The members of a JSON object that a caller sent, checked by name and type. A null member counts as absent. */
public final class Members {
    private final Map<String, JsonNode> members = new HashMap<>();
    private final String what;

    /** Names match in any case, as they do in Ego. One that is not in {@code known} is refused. */
    public Members(JsonNode object, String what, String... known) {
        this.what = what;
        if (!object.isObject()) {
            throw Failure.invalid(what + " must be a JSON object");
        }
        for (Map.Entry<String, JsonNode> member : object.properties()) {
            String name = Stream.of(known)
                    .filter(member.getKey()::equalsIgnoreCase)
                    .findFirst()
                    .orElseThrow(() -> Failure.invalid("invalid field in " + what + ": "
                            + Failure.excerpt(member.getKey()) + " (expected " + String.join(", ", known) + ")"));
            if (members.put(name, member.getValue()) != null) {
                throw Failure.invalid(what + " has the field " + name + " twice");
            }
        }
    }

    public Optional<JsonNode> get(String name) {
        return Optional.ofNullable(members.get(name)).filter(value -> !value.isNull());
    }

    public Optional<String> text(String name) {
        return typed(name, JsonNode::isTextual, "a string").map(JsonNode::textValue);
    }

    public String requiredText(String name) {
        return text(name).filter(text -> !text.isEmpty()).orElseThrow(() -> missing(name));
    }

    public Optional<Boolean> flag(String name) {
        return typed(name, JsonNode::isBoolean, "true or false").map(JsonNode::booleanValue);
    }

    public Optional<Integer> integer(String name, int least, int most) {
        return typed(
                        name,
                        value -> value.isInt() && value.intValue() >= least && value.intValue() <= most,
                        "a whole number from " + least + " to " + most)
                .map(JsonNode::intValue);
    }

    public Optional<JsonNode> object(String name) {
        return typed(name, JsonNode::isObject, "an object");
    }

    public List<JsonNode> array(String name) {
        return typed(name, JsonNode::isArray, "an array").stream()
                .flatMap(JsonNode::valueStream)
                .toList();
    }

    public List<String> texts(String name) {
        return get(name).map(array -> texts(array, name + " in " + what)).orElse(List.of());
    }

    public static List<String> texts(JsonNode array, String what) {
        if (!array.isArray() || !array.valueStream().allMatch(JsonNode::isTextual)) {
            throw Failure.invalid(what + " must be an array of strings");
        }
        return array.valueStream().map(JsonNode::textValue).toList();
    }

    public Failure missing(String name) {
        return Failure.invalid(what + " needs the field " + name);
    }

    private Optional<JsonNode> typed(String name, java.util.function.Predicate<JsonNode> fits, String expected) {
        Optional<JsonNode> value = get(name);
        if (value.isPresent() && !fits.test(value.get())) {
            throw Failure.invalid(name + " in " + what + " must be " + expected);
        }
        return value;
    }
}
