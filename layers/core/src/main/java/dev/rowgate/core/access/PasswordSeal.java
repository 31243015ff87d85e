package dev.rowgate.core.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowgate.core.error.Failure;
import dev.rowgate.core.identity.Crypto;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Base64;
import java.util.function.Supplier;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** Encrypts a data source's password with AES-GCM, bound to the server and user that it is for. */
record PasswordSeal(Supplier<String> secret) {
    private static final int NONCE_BYTES = 12;
    private static final int TAG_BITS = 128;

    String seal(Dsn dsn, String password) {
        byte[] nonce = Crypto.randomBytes(NONCE_BYTES);
        try {
            byte[] sealed = cipher(Cipher.ENCRYPT_MODE, dsn, nonce).doFinal(password.getBytes(UTF_8));
            return Base64.getEncoder()
                    .encodeToString(ByteBuffer.allocate(NONCE_BYTES + sealed.length)
                            .put(nonce)
                            .put(sealed)
                            .array());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    String open(Dsn dsn) {
        byte[] bytes = Base64.getDecoder().decode(dsn.sealedPassword());
        try {
            Cipher cipher = cipher(Cipher.DECRYPT_MODE, dsn, Arrays.copyOf(bytes, NONCE_BYTES));
            return new String(cipher.doFinal(bytes, NONCE_BYTES, bytes.length - NONCE_BYTES), UTF_8);
        } catch (GeneralSecurityException e) {
            throw Failure.conflict("the password of data source " + dsn.name()
                    + " was stored under another signing key; set it again");
        }
    }

    private Cipher cipher(int mode, Dsn dsn, byte[] nonce) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(
                mode,
                new SecretKeySpec(Crypto.deriveKey(secret.get(), "data source passwords"), "AES"),
                new GCMParameterSpec(TAG_BITS, nonce));
        cipher.updateAAD((dsn.host() + ":" + dsn.port() + ":" + dsn.user()).getBytes(UTF_8));
        return cipher;
    }
}
