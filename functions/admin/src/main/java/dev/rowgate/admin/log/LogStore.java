package dev.rowgate.admin.log;

import dev.rowgate.core.db.Deadline;
import dev.rowgate.lambda.Settings;
import java.nio.file.Path;
import java.time.Instant;
import java.util.function.Consumer;

/** Where the log is read back from. */
public interface LogStore {
    /** What an administrator sees as the log's name. */
    String name();

    /**
     * Gives the lines from {@code since} up to but not including {@code until}, oldest first. It may give others too,
     * such as the runtime's own.
     */
    void scan(Instant since, Instant until, Deadline deadline, Consumer<String> eachLine);

    /** Whether a short span of time is quicker to scan than a long one. */
    default boolean seeksByTime() {
        return false;
    }

    /** Removes all but the newest old files, and says how many went. */
    int prune(int keep);

    static LogStore of(Settings settings) {
        return settings.get(Settings.LOG_GROUP)
                .<LogStore>map(CloudWatchLog::new)
                .orElseGet(() ->
                        new FileLog(Path.of(settings.get(Settings.LOG_FILE).orElse("rowgate.log"))));
    }
}
