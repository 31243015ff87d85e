package dev.rowgate.cluster.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.metadata.Topology.Instance;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Observation;
import dev.rowgate.cluster.plan.Settings;
import dev.rowgate.cluster.server.Row;
import dev.rowgate.cluster.server.Variables;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The replies of {@code describe()}, {@code options()} and {@code listRouters()}. */
public final class Reports {
    private static final String GR = Variables.GR;
    private static final SortedMap<String, String> GLOBAL_OPTIONS = new TreeMap<>(Map.of(
            "groupName",
            GR + "group_name",
            "memberSslMode",
            GR + "ssl_mode",
            "communicationStack",
            GR + "communication_stack"));
    private static final SortedMap<String, String> PORTS = new TreeMap<>(Map.of(
            "roPort",
            "ROEndpoint",
            "roXPort",
            "ROXEndpoint",
            "rwPort",
            "RWEndpoint",
            "rwXPort",
            "RWXEndpoint",
            "rwSplitPort",
            "RWSplitEndpoint"));

    private Reports() {}

    public static ObjectNode describe(Observation seen) {
        Topology cluster = seen.requireCluster();
        ObjectNode report = Json.object().put("clusterName", cluster.name());
        ObjectNode set = report.putObject("defaultReplicaSet").put("name", "default");
        ArrayNode topology = set.putArray("topology");
        for (Instance member : cluster.instances()) {
            ObjectNode json = topology.addObject()
                    .put("address", member.address().toString())
                    .put("label", member.label())
                    .put("role", "HA");
            seen.answer(member.address()).ifPresent(server -> json.put("version", server.version()));
        }
        set.put("topologyMode", cluster.mode());
        return report;
    }

    /** @param all whether to add every Group Replication and clone variable */
    public static ObjectNode options(Observation seen, boolean all) {
        Topology cluster = seen.requireCluster();
        ObjectNode report = Json.object().put("clusterName", cluster.name());
        ObjectNode set = report.putObject("defaultReplicaSet");
        ArrayNode global = set.putArray("globalOptions");
        Health.source(seen, cluster)
                .ifPresent(
                        server -> GLOBAL_OPTIONS.forEach((option, variable) -> add(global, option, variable, server)));
        global.addObject().put("option", "disableClone").put("value", !cluster.allowsClone());
        global.addObject().put("option", "gtidSetIsComplete").put("value", cluster.gtidSetIsComplete());
        global.addObject()
                .put("option", "replicationAllowedHost")
                .put("value", cluster.attributes().path(Topology.ALLOWED_HOST).asText("%"));

        ObjectNode tags = set.putObject("tags");
        ObjectNode topology = set.putObject("topology");
        tags(tags.putArray("global"), cluster.attributes());
        for (Instance member : cluster.instances()) {
            tags(tags.putArray(member.label()), member.attributes());
            seen.answer(member.address())
                    .ifPresentOrElse(
                            server -> variables(topology.putArray(member.label()), server, all),
                            () -> topology.putObject(member.label())
                                    .put(
                                            "shellConnectError",
                                            seen.silence(member.address()).detail()));
        }
        return report;
    }

    /** @param read fetches the Routers' rows from a server */
    public static ObjectNode routers(Observation seen, Function<Address, List<Row>> read) {
        Topology cluster = seen.requireCluster();
        Answer source = Health.source(seen, cluster)
                .or(() -> cluster.addresses().stream()
                        .flatMap(member -> seen.answer(member).stream())
                        .findFirst())
                .orElseThrow(() -> ClusterException.unavailable("No member answers."));
        ObjectNode report = Json.object().put("clusterName", cluster.name());
        ObjectNode routers = report.putObject("routers");
        for (Row row : read.apply(source.address())) {
            ObjectNode attributes = Json.parseObject(row.text("attributes"));
            ObjectNode router = routers.putObject(row.text("name"))
                    .put("hostname", row.text("address"))
                    .put("lastCheckIn", orNull(row.text("last_check_in")));
            PORTS.forEach((name, attribute) -> router.set(name, attributes.get(attribute)));
            router.put("version", orNull(row.text("version")));
        }
        return report;
    }

    private static void variables(ArrayNode list, Answer server, boolean all) {
        SortedMap<String, String> named = new TreeMap<>(Settings.VARIABLE_OF);
        named.put("groupSeeds", GR + "group_seeds");
        named.put("localAddress", GR + "local_address");
        named.forEach((option, variable) -> add(list, option, variable, server));
        server.variables().values().forEach((variable, value) -> {
            boolean applier =
                    variable.startsWith("replica_parallel_") || variable.equals("replica_preserve_commit_order");
            boolean other = Settings.isReplicationOrClone(variable) || variable.startsWith("auto_increment_");
            if (applier || (all && other && !named.containsValue(variable))) {
                list.addObject().put("value", value).put("variable", variable);
            }
        });
    }

    private static void add(ArrayNode list, String option, String variable, Answer server) {
        list.addObject()
                .put("option", option)
                .put("value", server.variables().values().get(variable))
                .put("variable", variable);
    }

    private static void tags(ArrayNode list, ObjectNode attributes) {
        attributes
                .path(Topology.TAGS)
                .properties()
                .forEach(tag -> list.addObject().put("option", tag.getKey()).set("value", tag.getValue()));
    }

    private static @Nullable String orNull(String text) {
        return text.isEmpty() ? null : text;
    }
}
