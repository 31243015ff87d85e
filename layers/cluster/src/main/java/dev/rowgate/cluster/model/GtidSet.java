package dev.rowgate.cluster.model;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An immutable set of transaction identifiers, in MySQL's notation, tags included. */
public final class GtidSet {
    public static final GtidSet EMPTY = new GtidSet(new TreeMap<>());

    /** By source, which is a UUID or {@code uuid:tag}. Each list is sorted and not empty, and its ranges do not touch. */
    private final SortedMap<String, List<Range>> ranges;

    private record Range(long first, long last) {
        @Override
        public String toString() {
            return first == last ? Long.toString(first) : first + "-" + last;
        }
    }

    private GtidSet(SortedMap<String, List<Range>> loose) {
        this.ranges = new TreeMap<>();
        loose.forEach((source, list) -> {
            if (!list.isEmpty()) {
                ranges.put(source, merged(list));
            }
        });
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static GtidSet parse(String text) {
        SortedMap<String, List<Range>> found = new TreeMap<>();
        for (String entry : text.toLowerCase(Locale.ROOT).replaceAll("\\s", "").split(",")) {
            String[] parts = entry.split(":");
            String source = parts[0];
            for (int i = 1; i < parts.length; i++) {
                if (Character.isDigit(parts[i].charAt(0))) {
                    String[] ends = parts[i].split("-");
                    found.computeIfAbsent(source, any -> new ArrayList<>())
                            .add(new Range(Long.parseLong(ends[0]), Long.parseLong(ends[ends.length - 1])));
                } else {
                    source = parts[0] + ":" + parts[i];
                }
            }
        }
        return new GtidSet(found);
    }

    public static GtidSet unionOf(Stream<GtidSet> sets) {
        return sets.reduce(EMPTY, GtidSet::union);
    }

    public boolean isEmpty() {
        return ranges.isEmpty();
    }

    public long size() {
        return ranges.values().stream()
                .flatMap(List::stream)
                .mapToLong(range -> range.last - range.first + 1)
                .sum();
    }

    public boolean contains(GtidSet other) {
        return other.minus(this).isEmpty();
    }

    public GtidSet union(GtidSet other) {
        SortedMap<String, List<Range>> both = new TreeMap<>(ranges);
        other.ranges.forEach((source, list) -> both.merge(
                source, list, (a, b) -> Stream.concat(a.stream(), b.stream()).toList()));
        return new GtidSet(both);
    }

    public GtidSet minus(GtidSet other) {
        SortedMap<String, List<Range>> left = new TreeMap<>();
        ranges.forEach((source, list) -> left.put(source, without(list, other.ranges.getOrDefault(source, List.of()))));
        return new GtidSet(left);
    }

    public GtidSet intersection(GtidSet other) {
        return minus(minus(other));
    }

    /** The transactions that one server or group originated, under any tag. */
    public GtidSet from(String uuid) {
        SortedMap<String, List<Range>> own = new TreeMap<>(ranges);
        own.keySet().removeIf(source -> !source.split(":")[0].equalsIgnoreCase(uuid));
        return new GtidSet(own);
    }

    private static List<Range> merged(List<Range> loose) {
        List<Range> merged = new ArrayList<>();
        for (Range next :
                loose.stream().sorted(Comparator.comparingLong(Range::first)).toList()) {
            int end = merged.size() - 1;
            if (end >= 0 && next.first - 1 <= merged.get(end).last) {
                merged.set(end, new Range(merged.get(end).first, Math.max(merged.get(end).last, next.last)));
            } else {
                merged.add(next);
            }
        }
        return List.copyOf(merged);
    }

    private static List<Range> without(List<Range> whole, List<Range> holes) {
        List<Range> left = new ArrayList<>();
        for (Range range : whole) {
            long next = range.first;
            for (Range hole : holes) {
                if (hole.last >= next && hole.first <= range.last) {
                    if (hole.first > next) {
                        left.add(new Range(next, hole.first - 1));
                    }
                    next = hole.last + 1;
                }
            }
            if (next <= range.last) {
                left.add(new Range(next, range.last));
            }
        }
        return left;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof GtidSet set && ranges.equals(set.ranges);
    }

    @Override
    public int hashCode() {
        return ranges.hashCode();
    }

    @JsonValue
    @Override
    public String toString() {
        return ranges.entrySet().stream()
                .map(entry -> entry.getKey() + ":" + Words.join(":", entry.getValue()))
                .collect(Collectors.joining(","));
    }
}
