package dev.rowgate.core.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Supplier;

/** Lets the first administrator in by the configured password while no database answers, to repair the cluster. */
final class OutageAccess {
    static final Duration PATIENCE = Duration.ofMillis(1_500);
    static final Duration TOKEN_LIFETIME = Duration.ofHours(1);

    private static final int MOST_SOURCES = 10_000;

    private record Strikes(int count, Instant expires) {}

    private final Supplier<String> password;
    private final Clock clock;
    /** With no database to count in, each instance counts for itself. */
    private final Map<ByteBuffer, Strikes> strikes = new HashMap<>();

    OutageAccess(Supplier<String> password, Clock clock) {
        this.password = password;
        this.clock = clock;
    }

    /** Marks a token as issued in an outage. It matches no stored user, and changes with the configured password. */
    String epoch(String signingSecret) {
        return "outage-" + HexFormat.of().formatHex(Crypto.deriveKey(signingSecret, "outage " + password.get()), 0, 8);
    }

    synchronized void check(String offered, String source) {
        Instant now = clock.instant();
        strikes.values().removeIf(entry -> !entry.expires().isAfter(now));
        ByteBuffer who = ByteBuffer.wrap(Throttle.key(FirstAdministrator.NAME, source));
        Strikes before = strikes.getOrDefault(who, new Strikes(0, now.plus(Throttle.LOCKOUT)));
        if (before.count() >= Throttle.ATTEMPTS || strikes.size() >= MOST_SOURCES) {
            throw Throttle.lockedOut(Duration.between(now, before.expires()));
        } else if (!MessageDigest.isEqual(
                offered.getBytes(UTF_8), password.get().getBytes(UTF_8))) {
            strikes.put(who, new Strikes(before.count() + 1, now.plus(Throttle.LOCKOUT)));
            throw Authenticator.wrongPassword();
        }
        strikes.remove(who);
    }
}
