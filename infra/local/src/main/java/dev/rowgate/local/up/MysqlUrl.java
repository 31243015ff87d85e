package dev.rowgate.local.up;

import static java.util.Objects.requireNonNullElse;

import dev.rowgate.core.db.Account;
import dev.rowgate.core.db.ServerAddress;
import dev.rowgate.core.error.Failure;
import dev.rowgate.lambda.http.Percent;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code mysql://user[:password]@host[:port][/database][?ssl-mode=MODE]}. No message repeats it: it holds a password. */
record MysqlUrl(ServerAddress address, Account account, Optional<String> database) {
    /** The last @ ends the password, so one inside it need not be encoded. */
    private static final Pattern FORM = Pattern.compile(
            "mysql://(?<user>[^:]+?)(?::(?<password>.*))?@(?<host>\\[[^]@]+]|[^:/?@]+)(?::(?<port>\\d{1,5}))?"
                    + "(?:/(?<database>[^?@]+)?)?(?:\\?ssl-mode=(?<tls>\\w+))?");

    static MysqlUrl parse(String url, Map<String, String> variables) {
        Matcher parts = FORM.matcher(url);
        if (!parts.matches()) {
            throw Failure.invalid(
                    "--mysql takes mysql://user:password@host:port, and then at most /database and ?ssl-mode=");
        }
        String host = parts.group("host");
        String password = parts.group("password") == null
                ? variables.getOrDefault("ROWGATE_MYSQL_PASSWORD", "")
                : decodePassword(parts.group("password"));
        return new MysqlUrl(
                new ServerAddress(
                        host,
                        Integer.parseInt(requireNonNullElse(parts.group("port"), "3306")),
                        tls(host, parts.group("tls"))),
                new Account(Percent.decode(parts.group("user")), password),
                Optional.ofNullable(parts.group("database")).map(Percent::decode));
    }

    private static String decodePassword(String encoded) {
        try {
            return Percent.decode(encoded);
        } catch (Failure e) {
            throw Failure.invalid("write % as %25 in the password of --mysql, or set ROWGATE_MYSQL_PASSWORD");
        }
    }

    private static ServerAddress.Tls tls(String host, @Nullable String mode) {
        if (mode == null) {
            return host.matches("localhost|127(\\.\\d+){3}|\\[::1]")
                    ? ServerAddress.Tls.PREFERRED
                    : ServerAddress.Tls.REQUIRED;
        }
        return Stream.of(ServerAddress.Tls.values())
                .filter(known -> known.name().equalsIgnoreCase(mode))
                .findFirst()
                .orElseThrow(() -> Failure.invalid("ssl-mode must be one of " + List.of(ServerAddress.Tls.values())));
    }
}
