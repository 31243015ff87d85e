package dev.rowgate.cluster.store;

import java.util.List;
import java.util.Optional;

/**
 * Small documents kept outside the cluster, so that they can be had while no database answers. The lock, its lease and
 * the journal are all built on the one conditional write. Reads must be strongly consistent.
 */
public interface Store {
    /** The version of a document that does not exist. */
    long ABSENT = 0;

    /** A text and the number of times that its key has been written. */
    record Document(String text, long version) {}

    /** Keys consist of lower-case letters, digits and hyphens. */
    Optional<Document> read(String key);

    /**
     * Stores the text as version {@code expectedVersion + 1}, atomically, if the key is at {@code expectedVersion}.
     *
     * @return false, having changed nothing, if it is at another
     */
    boolean write(String key, String text, long expectedVersion);

    /** The keys that start with the prefix, in ascending order. */
    List<String> keys(String prefix);

    /** Does nothing if there is no such key. */
    void delete(String key);

    default long version(String key) {
        return read(key).map(Document::version).orElse(ABSENT);
    }

    /** For documents of which the last writer's is the right one. */
    default void overwrite(String key, String text) {
        boolean written = false;
        while (!written) {
            written = write(key, text, version(key));
        }
    }
}
