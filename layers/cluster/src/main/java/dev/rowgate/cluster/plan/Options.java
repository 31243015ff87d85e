package dev.rowgate.cluster.plan;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Words;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** A request's options, read by type. Numbers and booleans may also come as text, as from a command line. */
record Options(ObjectNode values) {
    boolean has(String name) {
        return values.hasNonNull(name);
    }

    boolean flag(String name) {
        // Null is not taken for false here: a dry run must never become a real one.
        return values.has(name) && bool(name, values.path(name));
    }

    Optional<String> text(String name) {
        return has(name) ? Optional.of(text(name, values.path(name))) : Optional.empty();
    }

    String required(String name) {
        return text(name)
                .filter(text -> !text.isEmpty())
                .orElseThrow(() -> ClusterException.invalid("The option " + name + " is required."));
    }

    Optional<Integer> integer(String name, int least, int most) {
        return has(name)
                ? Optional.of(integer(name, values.path(name), BigInteger.valueOf(least), BigInteger.valueOf(most))
                        .intValue())
                : Optional.empty();
    }

    String choice(String name, String otherwise, String... others) {
        List<String> choices =
                Stream.concat(Stream.of(otherwise), Stream.of(others)).toList();
        return has(name) ? choice(name, values.path(name), choices) : otherwise;
    }

    /** A list of instances, or their addresses separated by commas. */
    List<Address> addresses(String name) {
        JsonNode value = values.path(name);
        Stream<String> items = value.isArray()
                ? value.valueStream().map(item -> text(name, item))
                : text(name).stream().flatMap(text -> Stream.of(text.split(",")));
        return items.map(Address::parse).distinct().toList();
    }

    static String text(String name, JsonNode value) {
        if (!value.isTextual()) {
            throw ClusterException.invalid(name + " must be text.");
        }
        return value.asText();
    }

    static boolean bool(String name, JsonNode value) {
        return switch (value.asText().strip().toLowerCase(Locale.ROOT)) {
            case "true", "on", "1" -> true;
            case "false", "off", "0" -> false;
            default -> throw ClusterException.invalid(name + " must be true or false.");
        };
    }

    static BigInteger integer(String name, JsonNode value, BigInteger least, BigInteger most) {
        String digits = value.asText().strip().replaceFirst("\\.0+$", "");
        if (digits.matches("-?\\d{1,20}")) {
            BigInteger number = new BigInteger(digits);
            if (number.compareTo(least) >= 0 && number.compareTo(most) <= 0) {
                return number;
            }
        }
        throw ClusterException.invalid(name + " must be a whole number from " + least + " to " + most + ".");
    }

    static String choice(String name, JsonNode value, List<String> choices) {
        return choices.stream()
                .filter(value.asText().strip()::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> ClusterException.invalid(name + " must be one of " + Words.list(choices) + "."));
    }
}
