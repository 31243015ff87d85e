package dev.rowgate.cluster.model;

import java.util.Collection;
import java.util.stream.Collectors;

/** Lists as they appear in messages and in server variables. */
public final class Words {
    private Words() {}

    public static String list(Collection<?> items) {
        return join(", ", items);
    }

    public static String join(String separator, Collection<?> items) {
        return items.stream().map(String::valueOf).collect(Collectors.joining(separator));
    }

    /** A caller's text, made fit to repeat in a message or a log line. */
    public static String quoted(String text) {
        String plain = text.replaceAll("\\p{Cntrl}", "?");
        return "'" + (plain.length() > 80 ? plain.substring(0, 80) + "..." : plain) + "'";
    }
}
