package dev.rowgate.local.up;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowgate.sandbox.Folders;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** The functions' log. At 32 MB it moves aside, and the oldest of more than ten such files goes. */
public final class LogFile implements Consumer<String>, AutoCloseable {
    private static final long LARGEST = 32L * 1024 * 1024;

    private static final int MOST_OLD_FILES = 10;

    private final Path file;
    private OutputStream out;
    private long size;

    public LogFile(Path file) {
        this.file = file;
        try {
            this.out = open(file);
            this.size = Files.size(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A full disk must not turn a committed write into an error. */
    @Override
    public synchronized void accept(String line) {
        byte[] bytes = (line + "\n").getBytes(UTF_8);
        try {
            if (size > LARGEST) {
                Files.move(file, Path.of(file + "." + System.currentTimeMillis()));
                List<Path> old = Folders.list(file.toAbsolutePath().resolveSibling(""), file.getFileName() + ".*");
                old.stream().limit(Math.max(0, old.size() - MOST_OLD_FILES)).forEach(Folders::deleteTree);
                out.close();
                out = open(file);
                size = 0;
            }
            out.write(bytes);
            size += bytes.length;
        } catch (IOException e) {
            System.err.println(line);
        }
    }

    @Override
    public synchronized void close() throws IOException {
        out.close();
    }

    /** Not a channel, which an interrupted writer would close for everyone. */
    private static OutputStream open(Path file) throws IOException {
        return new FileOutputStream(file.toFile(), true);
    }
}
