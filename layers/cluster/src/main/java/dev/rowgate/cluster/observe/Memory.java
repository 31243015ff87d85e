package dev.rowgate.cluster.observe;

import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.store.Store;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is kept outside the cluster between observations. With it a cluster is known while all of it is down, and
 * servers that come back with old data cannot pass for the whole.
 *
 * @param cluster the metadata as last read from a primary with quorum
 * @param committed what that primary had executed
 * @param retired ids of clusters that were dissolved, whose metadata may linger on a server that was down
 */
public record Memory(@Nullable Topology cluster, GtidSet committed, Set<String> retired) {
    public static final Memory EMPTY = new Memory(null, GtidSet.EMPTY, Set.of());

    private static final String KEY = "memory";

    public static Memory read(Store store) {
        return of(store.read(KEY));
    }

    /** Stores what {@code look} sees, unless somebody else stored something newer in the meantime. */
    public static Observation refresh(Store store, Function<Memory, Observation> look) {
        Optional<Store.Document> stored = store.read(KEY);
        Memory before = of(stored);
        Observation seen = look.apply(before);
        Memory after = before.after(seen);
        if (!after.equals(before)) {
            store.write(
                    KEY,
                    Json.tree(after).toString(),
                    stored.map(Store.Document::version).orElse(Store.ABSENT));
        }
        return seen;
    }

    public static void retire(Store store, String clusterId) {
        Set<String> retired = new TreeSet<>(read(store).retired());
        retired.add(clusterId);
        store.overwrite(KEY, Json.tree(new Memory(null, GtidSet.EMPTY, retired)).toString());
    }

    /** An operator has chosen to carry on without these transactions. */
    public static void writeOff(Store store, GtidSet lost) {
        Memory before = read(store);
        Memory after = new Memory(before.cluster(), before.committed().minus(lost), before.retired());
        store.overwrite(KEY, Json.tree(after).toString());
    }

    /** A primary with quorum is always right. Any other copy counts only if it is no older than what is remembered. */
    public Optional<Topology> newestMetadata(Collection<Answer> answers) {
        List<Answer> primaries = answers.stream()
                .filter(answer -> answer.hasQuorum() && answer.isPrimary())
                .filter(answer -> cluster == null ? hasUsableMetadata(answer) : answer.isActiveIn(cluster.groupName()))
                .toList();
        if (!primaries.isEmpty()) {
            return newest(primaries.stream().filter(this::hasUsableMetadata));
        }
        return newest(answers.stream()
                        .filter(this::hasUsableMetadata)
                        .filter(answer -> answer.transactions().executed().contains(committed)))
                .or(() -> Optional.ofNullable(cluster));
    }

    private Memory after(Observation seen) {
        if (seen.cluster().isEmpty()) {
            return new Memory(null, GtidSet.EMPTY, retired);
        }
        Topology now = seen.cluster().get();
        GtidSet earlier = cluster != null && cluster.id().equals(now.id()) ? committed : GtidSet.EMPTY;
        return seen.group(now.groupName())
                .map(group -> new Memory(
                        now, earlier.union(group.primary().transactions().executed()), retired))
                .orElse(this);
    }

    private boolean hasUsableMetadata(Answer answer) {
        return answer.metadata().filter(found -> !retired.contains(found.id())).isPresent();
    }

    private static Optional<Topology> newest(Stream<Answer> answers) {
        return answers.max(Comparator.comparingLong(Memory::progress)).flatMap(Answer::metadata);
    }

    /** Counts the group's transactions only, since a former member may have gone on to write many of its own. */
    private static long progress(Answer answer) {
        return answer.transactions()
                .executed()
                .from(answer.metadata().orElseThrow().groupName())
                .size();
    }

    private static Memory of(Optional<Store.Document> stored) {
        return stored.map(document -> Json.read(document.text(), Memory.class)).orElse(EMPTY);
    }
}
