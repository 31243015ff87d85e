package dev.rowgate.ego;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as Ego writes them: {@code 90s}, {@code 1h30m}, {@code 3d}. */
public final class Durations {
    private static final Pattern PART = Pattern.compile("\\G\\s*(\\d{1,9}(?:\\.\\d{1,9})?)(ms|s|m|h|d)");

    private Durations() {}

    /** Empty unless the whole text is a duration longer than zero. */
    public static Optional<Duration> parse(String text) {
        Matcher part = PART.matcher(text);
        Duration total = Duration.ZERO;
        int end = 0;
        while (text.length() <= 100 && part.find()) {
            long millis = switch (part.group(2)) {
                case "ms" -> 1;
                case "s" -> 1_000;
                case "m" -> 60_000;
                case "h" -> 3_600_000;
                default -> 86_400_000;
            };
            total = total.plusMillis(new BigDecimal(part.group(1))
                    .multiply(BigDecimal.valueOf(millis))
                    .longValue());
            end = part.end();
        }
        return end == text.length() && !total.isZero() ? Optional.of(total) : Optional.empty();
    }
}
