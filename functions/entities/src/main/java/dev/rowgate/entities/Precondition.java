package dev.rowgate.entities;

import dev.rowgate.core.engine.StoredRow;
import dev.rowgate.core.error.Failure;
import java.util.Optional;
import java.util.regex.Pattern;

/** {@code If-Match} or {@code If-None-Match}: either {@code *}, or a list of entity tags. */
record Precondition(String header) {
    private static final Pattern TAG = Pattern.compile("(W/)?\"[^\"]*\"");

    static String tagOf(StoredRow row) {
        return '"' + row.version() + '"';
    }

    boolean isAny() {
        return header.strip().equals("*");
    }

    boolean hasTags() {
        return TAG.matcher(header).find() && TAG.matcher(header).replaceAll("").matches("[\\s,]*");
    }

    /** Weak tags count too, since a proxy that compresses a reply weakens its tag. */
    boolean names(StoredRow row) {
        return TAG.matcher(header).results().anyMatch(tag -> tag.group().endsWith(tagOf(row)));
    }

    void check(Optional<StoredRow> current) {
        if (hasTags() && current.filter(this::names).isEmpty()) {
            throw new Failure(Failure.Kind.STALE, "the row has changed since that ETag was issued, or is gone");
        }
    }
}
