package dev.rowgate.cluster.store;

import dev.rowgate.cluster.model.Words;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A store in one folder, safe to share between threads and processes. A file's first line is its version. */
public final class FileStore implements Store {
    /** A file lock keeps other processes out, but not other threads. */
    private static final Object THREADS = new Object();

    private final Path folder;

    public FileStore(Path folder) {
        this.folder = folder;
    }

    @Override
    public Optional<Document> read(String key) {
        try {
            String[] parts = Files.readString(file(key)).split("\n", 2);
            return Optional.of(new Document(parts[1], Long.parseLong(parts[0])));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public boolean write(String key, String text, long expectedVersion) {
        synchronized (THREADS) {
            try (FileChannel guard = FileChannel.open(
                            Files.createDirectories(folder).resolve(".lock"),
                            StandardOpenOption.CREATE,
                            StandardOpenOption.WRITE);
                    FileLock processes = guard.lock()) {
                if (version(key) != expectedVersion) {
                    return false;
                }
                Path draft = Files.createTempFile(folder, ".draft", null);
                Files.writeString(
                        draft, (expectedVersion + 1) + "\n" + text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
                Files.move(draft, file(key), StandardCopyOption.ATOMIC_MOVE);
                return true;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    @Override
    public List<String> keys(String prefix) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.startsWith(prefix) && !name.startsWith("."))
                    .sorted()
                    .toList();
        } catch (NoSuchFileException e) {
            return List.of();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void delete(String key) {
        try {
            Files.deleteIfExists(file(key));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path file(String key) {
        if (!key.matches("[a-z0-9-]+")) {
            throw new IllegalArgumentException("Not a key: " + Words.quoted(key));
        }
        return folder.resolve(key);
    }
}
