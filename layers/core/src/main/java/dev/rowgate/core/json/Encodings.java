package dev.rowgate.core.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowgate.core.error.Failure;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Reads text as editors save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
public final class Encodings {
    private Encodings() {}

    /** Without a mark, wide encodings show by the zero bytes around a first character that is ASCII. */
    public static Charset detect(byte[] bytes) {
        String head = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (!head.startsWith("ff") && !head.startsWith("fe") && !head.contains("00")) {
            return UTF_8;
        } else if (head.matches("fffe0000|..000000")) {
            return Charset.forName("UTF-32LE");
        } else if (head.matches("0000feff|000000..")) {
            return Charset.forName("UTF-32BE");
        } else if (head.matches("(fffe|..00).*")) {
            return StandardCharsets.UTF_16LE;
        }
        return head.matches("(feff|00..).*") ? StandardCharsets.UTF_16BE : UTF_8;
    }

    /** Refuses bytes that are not text, where the JDK would put a replacement character. */
    public static String decode(byte[] bytes, String what) {
        String text = decode(bytes, detect(bytes), what);
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    public static String decode(byte[] bytes, Charset charset, String what) {
        ByteBuffer input = ByteBuffer.wrap(bytes);
        try {
            return charset.newDecoder().decode(input).toString();
        } catch (CharacterCodingException e) {
            throw Failure.invalid(
                    what + " is not valid " + charset + " at byte " + (input.position() + 1) + "; encode it as UTF-8");
        }
    }
}
