package dev.rowgate.admin.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowgate.core.db.Deadline;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A local log file. Beside it lie the old ones, each with the time at which it was closed after its name. */
record FileLog(Path file) implements LogStore {
    @Override
    public String name() {
        return file.toString();
    }

    @Override
    public void scan(Instant since, Instant until, Deadline deadline, Consumer<String> eachLine) {
        for (Path each : Stream.concat(oldFiles().stream(), Stream.of(file)).toList()) {
            try {
                if (Files.getLastModifiedTime(each).toInstant().plusSeconds(1).isAfter(since)) {
                    try (BufferedReader lines =
                            new BufferedReader(new InputStreamReader(Files.newInputStream(each), UTF_8))) {
                        lines.lines().forEach(eachLine);
                    }
                }
            } catch (NoSuchFileException e) {
                // It has not been written yet, or was moved aside just now.
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    @Override
    public int prune(int keep) {
        List<Path> old = oldFiles();
        return (int) old.stream()
                .limit(Math.max(0, old.size() - keep))
                .filter(each -> each.toFile().delete())
                .count();
    }

    private List<Path> oldFiles() {
        String pattern = Pattern.quote(file.getFileName().toString()) + "\\.\\d+";
        try (Stream<Path> siblings = Files.list(file.toAbsolutePath().getParent())) {
            return siblings.filter(each -> each.getFileName().toString().matches(pattern))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
