package dev.rowgate.cluster;

import dev.rowgate.sandbox.Commands;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;

/** A certificate for 127.0.0.1 that is its own authority, made with the JDK's keytool. */
record Certificates(Path certificate, Path key) {
    static Certificates make(Path folder) throws IOException, GeneralSecurityException {
        Path file = folder.resolve("keys.p12");
        String password = "not-secret";
        Commands.run(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-alias",
                "member",
                "-keyalg",
                "RSA",
                "-dname",
                "CN=member",
                "-ext",
                "san=ip:127.0.0.1",
                "-ext",
                "bc=ca:true",
                "-startdate",
                "-1d",
                "-keystore",
                file.toString(),
                "-storepass",
                password));
        KeyStore keys = KeyStore.getInstance(file.toFile(), password.toCharArray());
        return new Certificates(
                pem(
                        folder.resolve("member.pem"),
                        "CERTIFICATE",
                        keys.getCertificate("member").getEncoded()),
                pem(
                        folder.resolve("member-key.pem"),
                        "PRIVATE KEY",
                        keys.getKey("member", password.toCharArray()).getEncoded()));
    }

    private static Path pem(Path file, String kind, byte[] content) throws IOException {
        String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(content);
        return Files.writeString(file, "-----BEGIN " + kind + "-----\n" + body + "\n-----END " + kind + "-----\n");
    }
}
