package dev.rowgate.cluster.model;

import java.security.SecureRandom;
import java.util.Base64;

/** A password. It cannot be printed or turned into JSON by accident. */
public final class Secret {
    private final String text;

    public Secret(String text) {
        this.text = text;
    }

    /** 32 characters, the most that a replication channel takes, with every class that a password policy asks for. */
    public static Secret random() {
        byte[] bytes = new byte[21];
        // Made anew each time, so that functions restored from one snapshot share no state.
        new SecureRandom().nextBytes(bytes);
        return new Secret("aZ9-" + Base64.getUrlEncoder().encodeToString(bytes));
    }

    public String reveal() {
        return text;
    }

    @Override
    public String toString() {
        return "***";
    }
}
