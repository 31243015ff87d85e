package dev.rowgate.cluster.server;

import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Secret;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * A password on its way from a request to the background step that sets it. It has to pass through the journal, so it
 * is encrypted under the cluster administrator's password, which the journal's readers do not have.
 */
public record Envelope(String nonce, String content) {
    public static Envelope seal(Secret password, Credentials key) {
        byte[] nonce = new byte[12];
        new SecureRandom().nextBytes(nonce);
        byte[] content =
                crypt(Cipher.ENCRYPT_MODE, key, nonce, password.reveal().getBytes(StandardCharsets.UTF_8));
        return new Envelope(HexFormat.of().formatHex(nonce), HexFormat.of().formatHex(content));
    }

    public Secret open(Credentials key) {
        byte[] plain = crypt(
                Cipher.DECRYPT_MODE,
                key,
                HexFormat.of().parseHex(nonce),
                HexFormat.of().parseHex(content));
        return new Secret(new String(plain, StandardCharsets.UTF_8));
    }

    private static byte[] crypt(int mode, Credentials key, byte[] nonce, byte[] input) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digest.update(nonce);
            byte[] derived = digest.digest(key.password().reveal().getBytes(StandardCharsets.UTF_8));
            Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
            cipher.init(mode, new SecretKeySpec(derived, "AES"), new GCMParameterSpec(128, nonce));
            return cipher.doFinal(input);
        } catch (GeneralSecurityException e) {
            throw ClusterException.refused(
                    "The cluster administrator's password changed while this request waited. Send it again.");
        }
    }
}
