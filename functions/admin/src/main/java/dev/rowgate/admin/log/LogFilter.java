package dev.rowgate.admin.log;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.core.codec.Temporals;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.error.Limits;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.state.Logger;
import dev.rowgate.ego.Durations;
import dev.rowgate.lambda.http.Query;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/** Which entries of the log are wanted. A {@code tail} of 0 means all of them. */
public record LogFilter(
        long tail, OptionalLong session, Set<String> classes, String message, Instant since, Instant until) {
    private static final Duration FIRST_WINDOW = Duration.ofMinutes(1);
    private static final int WINDOW_GROWTH = 8;

    public static LogFilter of(Query query, Instant now) {
        return new LogFilter(
                query.number("tail", 0).orElse(0),
                query.number("session", 0),
                query.list("class").stream()
                        .map(name -> Logger.named(name).name().toLowerCase(Locale.ROOT))
                        .collect(Collectors.toSet()),
                query.text("msg").orElse("*").toLowerCase(Locale.ROOT),
                query.text("since").map(text -> instant(text, now)).orElse(Instant.EPOCH),
                query.text("until")
                        .map(text -> instant(text, now).plusMillis(1))
                        .orElse(now.plusSeconds(60)));
    }

    /** Oldest first. Where the store can seek, a tail is read in windows that widen backwards until it is full. */
    public List<JsonNode> read(LogStore store, Deadline deadline) {
        List<JsonNode> found = new ArrayList<>();
        Duration window = tail > 0 && store.seeksByTime() ? FIRST_WINDOW : Duration.between(since, until);
        Instant end = until;
        while (end.isAfter(since) && (tail == 0 || found.size() < tail)) {
            Instant start = Collections.max(List.of(since, end.minus(window)));
            found.addAll(0, scan(store, start, end, tail == 0 ? Long.MAX_VALUE : tail - found.size(), deadline));
            end = start;
            window = window.multipliedBy(WINDOW_GROWTH);
        }
        return found;
    }

    static void checkTime(Deadline deadline) {
        if (deadline.hasPassed()) {
            throw new Failure(
                    Failure.Kind.UNAVAILABLE, "searching the log ran out of time; narrow it with since and until");
        }
    }

    private List<JsonNode> scan(LogStore store, Instant start, Instant end, long most, Deadline deadline) {
        Deque<String> kept = new ArrayDeque<>();
        AtomicLong characters = new AtomicLong();
        store.scan(start, end, deadline, line -> {
            checkTime(deadline);
            if (matches(line)) {
                kept.addLast(line);
                int dropped = kept.size() > most ? kept.removeFirst().length() : 0;
                if (characters.addAndGet((long) line.length() - dropped) > Limits.BODY_BYTES) {
                    throw new Failure(
                            Failure.Kind.TOO_LARGE,
                            "the log is over the reply limit of 4 MB; page through it with tail, since and until");
                }
            }
        });
        return kept.stream().map(Json::parse).toList();
    }

    private boolean matches(String line) {
        try {
            JsonNode entry = Json.parse(line);
            Instant time = Instant.parse(entry.path("time").asText());
            return (session.isEmpty()
                            || session.getAsLong() == entry.path("session").asLong())
                    && (classes.isEmpty()
                            || classes.contains(entry.path("class").asText()))
                    && fits(message, entry.path("msg").asText())
                    && !time.isBefore(since)
                    && time.isBefore(until);
        } catch (UncheckedIOException | DateTimeParseException notAnEntry) {
            return false;
        }
    }

    /** With {@code *} and {@code ?} as wildcards. A regular expression made from many stars could take for ever. */
    private static boolean fits(String pattern, String text) {
        BitSet ends = new BitSet();
        ends.set(0);
        for (int p = 0; p < pattern.length() && !ends.isEmpty(); p++) {
            char wanted = pattern.charAt(p);
            BitSet next = new BitSet();
            if (wanted == '*') {
                next.set(ends.nextSetBit(0), text.length() + 1);
            } else {
                ends.stream()
                        .filter(at -> at < text.length() && (wanted == '?' || wanted == text.charAt(at)))
                        .forEach(at -> next.set(at + 1));
            }
            ends = next;
        }
        return ends.get(text.length());
    }

    /** A time, or a duration before now. */
    private static Instant instant(String text, Instant now) {
        Instant time = Durations.parse(text)
                .map(now::minus)
                .or(() -> Temporals.parseInstant(text))
                .orElseThrow(() -> Failure.invalid(
                        "since and until take a time such as 2024-06-15T13:45:00Z, or a duration such as 15m: "
                                + Failure.excerpt(text)));
        return Collections.max(List.of(Instant.EPOCH, time));
    }
}
