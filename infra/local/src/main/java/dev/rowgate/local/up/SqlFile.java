package dev.rowgate.local.up;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.rowgate.core.error.Failure;
import dev.rowgate.core.json.Encodings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * A file for the mysql client. Its text has one character for each byte, because a dump holds raw bytes in its strings
 * and says itself which character set the rest is in.
 */
public record SqlFile(String name, String bytes) {
    private static final String UTF_8_MARK = new String("\uFEFF".getBytes(UTF_8), ISO_8859_1);
    private static final long LARGEST = 1L << 30;

    public static SqlFile read(Path path) {
        try {
            if (Files.size(path) > LARGEST) {
                throw Failure.invalid(path + " is over the limit of 1 GB; load it with the mysql client");
            }
            return of(path.toString(), Files.readAllBytes(path));
        } catch (IOException e) {
            throw Failure.invalid("cannot read " + path
                    + (e instanceof NoSuchFileException ? ": no such file" : ": " + e.getMessage()));
        }
    }

    public static SqlFile of(String name, byte[] content) {
        if (content.length > 1 && content[0] == 0x1f && content[1] == (byte) 0x8b) {
            throw Failure.invalid(name + " is compressed; unpack it first");
        }
        byte[] narrow = Encodings.detect(content).equals(UTF_8)
                ? content
                : Encodings.decode(content, name).getBytes(UTF_8);
        String text = new String(narrow, ISO_8859_1).replace("\r\n", "\n");
        text = text.startsWith(UTF_8_MARK) ? text.substring(UTF_8_MARK.length()) : text;
        // With CR alone for line ends, a first comment would swallow the whole file.
        return new SqlFile(name, text.indexOf('\n') < 0 ? text.replace('\r', '\n') : text);
    }

    public static SqlFile demo() {
        try (InputStream file = requireNonNull(SqlFile.class.getResourceAsStream("demo.sql"))) {
            return of("the demo schema", file.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
