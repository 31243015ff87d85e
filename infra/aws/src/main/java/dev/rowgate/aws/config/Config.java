package dev.rowgate.aws.config;

import dev.rowgate.core.catalog.SystemSchemas;
import dev.rowgate.lambda.http.Routes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Every setting of a deployment, checked. */
public record Config(
        String stackName, Backend backend, Functions functions, Gateway gateway, Optional<String> alarmEmail) {
    private static final String HOST = "[a-z0-9]([a-z0-9.-]{0,251}[a-z0-9])?";

    /** @param concurrency reserved for each HTTP function */
    public record Functions(
            String database,
            int memoryMb,
            int concurrency,
            int maxConnections,
            List<Integer> dsnPorts,
            Optional<String> readFrom,
            Optional<String> assetsLayerArn,
            List<String> corsOrigins,
            Optional<Oidc> oidc) {
        /** One at work, one to read from a secondary or end a statement, and one that the last version left open. */
        public static final int CONNECTIONS_PER_INSTANCE = 3;

        /** For the members, the Routers, the cluster's own functions and people. */
        public static final int SPARE_CONNECTIONS = 50;
    }

    public record Oidc(String issuer, String audience, Optional<String> rolesClaim) {}

    /** @param services the ARN of an operator's own function, by the name at which it is mounted */
    public record Gateway(
            int requestsPerSecond, boolean firewall, Optional<Domain> domain, Map<String, String> services) {}

    public record Domain(String name, String certificateArn, Optional<String> hostedZoneId) {}

    /** @throws IllegalArgumentException with a line for each mistake */
    public static Config of(Map<String, ?> values) {
        ContextReader context = new ContextReader(values);
        Config config = new Config(
                context.text("stackName", "[A-Za-z][A-Za-z0-9-]{0,39}", "up to 40 letters, digits and hyphens")
                        .orElse("Rowgate"),
                context.has("existingDatabase") ? Backend.Existing.read(context) : Backend.Cluster.read(context),
                functions(context),
                new Gateway(
                        context.number("requestsPerSecond", 1, 10_000, 500),
                        context.flag("waf"),
                        domain(context),
                        services(context)),
                context.text("alarmEmail", "[^@\\s]+@" + HOST, "an email address"));
        context.finish();
        return config;
    }

    private static Functions functions(ContextReader context) {
        String database = context.text("database", "[\\w$-]{1,64}", "up to 64 letters, digits, _, $ and -")
                .orElse("app");
        if (SystemSchemas.contains(database)) {
            context.refuse("database cannot be " + database + ", which is a system schema");
        }
        int maxConnections = context.number("maxConnections", 100, 20_000, 1_000);
        int fitting = (maxConnections - Functions.SPARE_CONNECTIONS)
                / (Routes.FunctionName.values().length * Functions.CONNECTIONS_PER_INSTANCE);
        int concurrency = context.number("functionConcurrency", 1, 1_000, Math.min(40, fitting));
        if (concurrency > fitting) {
            context.refuse(
                    "functionConcurrency can be at most " + fitting + " while maxConnections is " + maxConnections);
        }
        List<Integer> dsnPorts = context.list("dsnPorts", "[1-9]\\d{0,4}", "a list of ports").stream()
                .map(Integer::valueOf)
                .toList();
        if (dsnPorts.stream().anyMatch(port -> port > 65_535)) {
            context.refuse("dsnPorts must be at most 65535");
        }
        return new Functions(
                database,
                context.number("functionMemoryMb", 512, 10_240, 1_769),
                concurrency,
                maxConnections,
                dsnPorts.isEmpty() ? List.of(3306) : dsnPorts,
                context.text("readFrom", "primary|secondary", "primary or secondary"),
                context.text("assetsLayerArn", arn("lambda", "layer:[\\w-]+:\\d+"), "the ARN of a layer's version"),
                context.list(
                        "corsOrigins",
                        "\\*|https?://" + HOST + "(:\\d{1,5})?",
                        "* or origins such as https://app.example.com, with no path"),
                context.has("oidc")
                        ? Optional.of(new Oidc(
                                context.required("oidc.issuer", "https://\\S+", "an https URL"),
                                context.required("oidc.audience", "\\S+", "the audience that tokens name"),
                                context.text("oidc.rolesClaim", "\\S+", "the name of a claim")))
                        : Optional.empty());
    }

    private static Optional<Domain> domain(ContextReader context) {
        if (!context.has("domain")) {
            return Optional.empty();
        }
        return Optional.of(new Domain(
                context.required("domain.name", HOST, "a host name in lower case"),
                context.required("domain.certificateArn", arn("acm", "certificate/\\S+"), "a certificate's ARN"),
                context.text("domain.hostedZoneId", "Z[A-Z0-9]+", "a hosted zone's id")));
    }

    private static Map<String, String> services(ContextReader context) {
        Map<String, String> services = new TreeMap<>();
        for (String name : context.namesBelow("services")) {
            String key = "services." + name;
            if (!name.matches("[\\w-]{1,64}") || List.of("admin", "up").contains(name)) {
                context.refuse(key + " needs a name of letters, digits, _ and -, other than admin and up");
            }
            services.put(name, context.required(key, arn("lambda", "function:\\S+"), "a Lambda function's ARN"));
        }
        return services;
    }

    static String arn(String service, String resource) {
        return "arn:[a-z-]+:" + service + ":[a-z0-9-]+:\\d{12}:" + resource;
    }
}
