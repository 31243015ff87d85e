package dev.rowgate.cluster.model;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Comparator;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a server listens. */
public record Address(String host, int port) implements Comparable<Address> {
    private static final Pattern FORM =
            Pattern.compile("(?:([\\w.-]{1,255})|\\[([\\p{XDigit}:.]{2,45})])(?::(\\d{1,5}))?");
    private static final int DEFAULT_PORT = 3306;

    public Address {
        host = host.toLowerCase(Locale.ROOT);
    }

    /** The message never repeats the text, which may be a URI with a password in it. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static Address parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches()) {
            throw ClusterException.invalid("An instance is written as host:port, with no user name or password.");
        }
        int port = parts.group(3) == null ? DEFAULT_PORT : Integer.parseInt(parts.group(3));
        if (port < 1 || port > 65535) {
            throw ClusterException.invalid("A port is between 1 and 65535, not " + port + ".");
        }
        return new Address(Objects.requireNonNullElse(parts.group(1), parts.group(2)), port);
    }

    @Override
    public int compareTo(Address other) {
        return Comparator.comparing(Address::host)
                .thenComparingInt(Address::port)
                .compare(this, other);
    }

    @JsonValue
    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
