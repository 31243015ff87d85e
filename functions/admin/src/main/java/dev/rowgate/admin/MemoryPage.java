package dev.rowgate.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.rowgate.core.identity.Permission;
import dev.rowgate.lambda.Call;
import dev.rowgate.lambda.Endpoint;
import dev.rowgate.lambda.http.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code /services/admin/memory}: the memory of the instance that answers, as a page. */
final class MemoryPage {
    private static final Pattern FIELD = Pattern.compile("\\{\\{(\\w+)}}");

    private MemoryPage() {}

    static List<Endpoint> endpoints() {
        return List.of(Endpoint.of("GET /services/admin/memory", MemoryPage::render));
    }

    private static Response render(Call call) {
        call.caller().require(Permission.SERVER_ADMIN);
        Runtime runtime = Runtime.getRuntime();
        Map<String, Object> fields = Map.of(
                "prefix", call.request().prefix(),
                "host", call.environment().settings().serverName(),
                "id", call.environment().settings().serverId(),
                "time", call.environment().clock().instant().truncatedTo(ChronoUnit.SECONDS),
                "used", megabytes(runtime.totalMemory() - runtime.freeMemory()),
                "reserved", megabytes(runtime.totalMemory()),
                "limit", megabytes(runtime.maxMemory()),
                "collections",
                        ManagementFactory.getGarbageCollectorMXBeans().stream()
                                .mapToLong(GarbageCollectorMXBean::getCollectionCount)
                                .sum());
        String page = FIELD.matcher(template())
                .replaceAll(field -> Matcher.quoteReplacement(escape(String.valueOf(fields.get(field.group(1))))));
        return Response.of(200, "text/html; charset=utf-8", page.getBytes(UTF_8))
                .with(
                        "Content-Security-Policy",
                        "default-src 'none'; img-src 'self'; style-src 'self'; frame-ancestors 'none'");
    }

    private static String megabytes(long bytes) {
        return String.format(Locale.ROOT, "%.1f MB", bytes / (1024.0 * 1024.0));
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    private static String template() {
        try (InputStream file = requireNonNull(MemoryPage.class.getResourceAsStream("memory.html"))) {
            return new String(file.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
