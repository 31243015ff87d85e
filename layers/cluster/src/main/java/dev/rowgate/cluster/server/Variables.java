package dev.rowgate.cluster.server;

import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Words;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/** A server's global variables as they were read at one moment, and the statements that change them. */
public record Variables(Map<String, String> values) {
    public static final String GR = "group_replication_";

    public static Variables read(Session server) {
        Map<String, String> values = new TreeMap<>();
        for (Row row : server.query("SHOW GLOBAL VARIABLES")) {
            values.put(row.text("variable_name"), row.text("value"));
        }
        return new Variables(values);
    }

    /** Sets each variable, in order, for now and for the next start. */
    public static void persist(Session server, Map<String, String> settings) {
        Variables now = read(server);
        // Some cannot be assigned while Group Replication runs, not even the value that they have.
        settings.forEach((name, value) -> set(server, now.is(name, value) ? "PERSIST_ONLY" : "PERSIST", name, value));
    }

    public static void persistForNextStart(Session server, Map<String, String> settings) {
        settings.forEach((name, value) -> set(server, "PERSIST_ONLY", name, value));
    }

    public static void forget(Session server, Collection<String> names) {
        names.forEach(name -> server.execute("RESET PERSIST IF EXISTS " + checked(name)));
    }

    public boolean has(String name) {
        return values.containsKey(name);
    }

    /** Empty if the server has no such variable. */
    public String text(String name) {
        return values.getOrDefault(name, "");
    }

    public boolean is(String name, String value) {
        return text(name).equalsIgnoreCase(value);
    }

    public boolean isOn(String name) {
        return is(name, "ON");
    }

    /** Those of the named variables that this server has, in the order given. */
    public Map<String, String> pick(Collection<String> names) {
        Map<String, String> picked = new LinkedHashMap<>();
        names.stream().filter(this::has).forEach(name -> picked.put(name, text(name)));
        return picked;
    }

    private static void set(Session server, String scope, String name, String value) {
        server.execute(
                "SET " + scope + " " + checked(name) + " = ?", value.matches("\\d+") ? new BigDecimal(value) : value);
    }

    /** A variable's name cannot be bound, and some come from the metadata. */
    private static String checked(String name) {
        if (!name.matches("[a-z][a-z0-9_]*")) {
            throw ClusterException.invalid(Words.quoted(name) + " is not the name of a variable.");
        }
        return name;
    }
}
