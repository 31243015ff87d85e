package dev.rowgate.cluster.metadata;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.metadata.Topology.Instance;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.model.Resources;
import dev.rowgate.cluster.server.Row;
import dev.rowgate.cluster.server.ServerException;
import dev.rowgate.cluster.server.Session;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads and writes the schema that Router and MySQL Shell share. Every write is harmless to repeat. */
public record Metadata(Session server) {
    public static final String SCHEMA = "mysql_innodb_cluster_metadata";

    private static final Set<Integer> NO_SUCH_SCHEMA_OR_TABLE = Set.of(1049, 1146);

    /** One statement, so that the cluster and its members are of one moment. */
    public Optional<Topology> read() {
        List<Row> rows = queryIfPresent("""
                SELECT cluster_id, cluster_name, primary_mode, c.attributes AS cluster_attributes, address,
                       mysql_server_uuid, instance_name, addresses ->> '$.grLocal' AS local_address, i.attributes
                FROM $schema.clusters c JOIN $schema.instances i USING (cluster_id)
                WHERE cluster_type = 'gr'
                  AND COALESCE(i.attributes ->> '$.instance_type', 'group-member') = 'group-member'
                ORDER BY instance_id""");
        if (rows.stream().map(row -> row.text("cluster_id")).distinct().count() > 1) {
            throw ClusterException.refused(
                    server.address() + " belongs to a ClusterSet, which Rowgate does not manage");
        }
        return rows.stream().findFirst().map(cluster -> {
            ObjectNode attributes = Json.parseObject(cluster.text("cluster_attributes"));
            return new Topology(
                    cluster.text("cluster_id"),
                    cluster.text("cluster_name"),
                    attributes.path("group_replication_group_name").asText(),
                    cluster.has("primary_mode", "mm"),
                    attributes,
                    rows.stream().map(Metadata::instance).toList());
        });
    }

    /** Replaces whatever an earlier cluster, or an attempt that was cut off, left behind. */
    public void create(Topology cluster) {
        if (read().filter(found -> found.id().equals(cluster.id())).isPresent()) {
            return;
        }
        drop();
        for (String statement : Resources.text(Metadata.class, "schema.sql")
                .replaceAll("(?m)^--.*$", "")
                .split(";\\R")) {
            server.execute(statement.strip());
        }
        server.inTransaction(() -> {
            execute(
                    "INSERT INTO $schema.clusters (cluster_id, cluster_name, description, attributes, cluster_type,"
                            + " primary_mode) VALUES (?, ?, 'Default Cluster', ?, 'gr', ?)",
                    cluster.id(),
                    cluster.name(),
                    cluster.attributes().deepCopy().put("group_replication_group_name", cluster.groupName()),
                    cluster.multiPrimary() ? "mm" : "pm");
            cluster.instances().forEach(this::register);
        });
    }

    public void drop() {
        execute("DROP DATABASE IF EXISTS $schema");
    }

    /** A server that takes over a member's address keeps that member's tags and settings. */
    public void register(Instance member) {
        execute("""
                INSERT INTO $schema.instances (cluster_id, address, mysql_server_uuid, instance_name, addresses)
                SELECT cluster_id, ?, '', '', '{}' FROM $schema.clusters
                WHERE NOT EXISTS (SELECT 1 FROM $schema.instances WHERE address = ?)""", member.address(), member.address());
        execute("""
                UPDATE $schema.instances SET mysql_server_uuid = ?, instance_name = ?,
                  addresses = JSON_SET(addresses, '$.mysqlClassic', address, '$.grLocal', ?)
                WHERE address = ?""", member.uuid(), member.label(), member.localAddress(), member.address());
        patchInstance(member.address(), member.attributes());
    }

    public void unregister(Address member) {
        execute("DELETE FROM $schema.instances WHERE address = ?", member);
    }

    public void rename(String name) {
        execute("UPDATE $schema.clusters SET cluster_name = ?", name);
    }

    public void relabel(Address member, String label) {
        execute("UPDATE $schema.instances SET instance_name = ? WHERE address = ?", label, member);
    }

    public void setMultiPrimary(boolean multiPrimary) {
        execute("UPDATE $schema.clusters SET primary_mode = ?", multiPrimary ? "mm" : "pm");
    }

    /** Applies a JSON merge patch to the attributes, in which null removes a key. */
    public void patchCluster(JsonNode patch) {
        execute("UPDATE $schema.clusters SET attributes = JSON_MERGE_PATCH(COALESCE(attributes, '{}'), ?)", patch);
    }

    public void patchInstance(Address member, JsonNode patch) {
        execute(
                "UPDATE $schema.instances SET attributes = JSON_MERGE_PATCH(COALESCE(attributes, '{}'), ?)"
                        + " WHERE address = ?",
                patch,
                member);
    }

    /** Each has a {@code name} of the form {@code host::name}. */
    public List<Row> routers() {
        return queryIfPresent("SELECT CONCAT(address, '::', router_name) AS name, address, version, last_check_in,"
                + " attributes FROM $schema.routers ORDER BY router_id");
    }

    public void removeRouter(String name) {
        execute("DELETE FROM $schema.routers WHERE CONCAT(address, '::', router_name) = ?", name);
    }

    private static Instance instance(Row row) {
        return new Instance(
                Address.parse(row.text("address")),
                row.text("mysql_server_uuid"),
                row.text("instance_name"),
                row.text("local_address"),
                Json.parseObject(row.text("attributes")));
    }

    private List<Row> queryIfPresent(String sql) {
        try {
            return server.query(sql.replace("$schema", SCHEMA));
        } catch (ServerException e) {
            if (NO_SUCH_SCHEMA_OR_TABLE.contains(e.code())) {
                return List.of();
            }
            throw e;
        }
    }

    private void execute(String sql, Object... values) {
        server.execute(sql.replace("$schema", SCHEMA), values);
    }
}
