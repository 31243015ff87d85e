package dev.rowgate.cluster.plan;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.metadata.Topology.Instance;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.server.Account;
import dev.rowgate.cluster.server.Variables;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The settings and the metadata entry that make a server a member. */
final class Enrolment {
    static final String STACK = Variables.GR + "communication_stack";
    static final String SSL_MODE = Variables.GR + "ssl_mode";
    static final String ALLOWLIST = Variables.GR + "ip_allowlist";
    static final String LOCAL_ADDRESS = Variables.GR + "local_address";

    private static final String GR = Variables.GR;

    private Enrolment() {}

    /** What all members have in common, as this one has it. */
    static Map<String, String> sharedSettings(Answer member) {
        return member.variables()
                .pick(Stream.concat(Settings.FIXED.stream(), Settings.CLUSTER_WIDE.stream())
                        .toList());
    }

    /** All that {@code server} must have set to be in a group with those shared settings. */
    static Map<String, String> settings(
            Answer server, Map<String, String> shared, boolean multiPrimary, String localAddress) {
        Map<String, String> settings = new LinkedHashMap<>();
        // The server refuses to have both on, even for a moment.
        if (multiPrimary) {
            settings.put(GR + "single_primary_mode", "OFF");
            settings.put(GR + "enforce_update_everywhere_checks", "ON");
        } else {
            settings.put(GR + "enforce_update_everywhere_checks", "OFF");
            settings.put(GR + "single_primary_mode", "ON");
        }
        settings.putAll(shared);
        settings.put(LOCAL_ADDRESS, localAddress);
        settings.put(GR + "start_on_boot", "OFF");
        settings.putAll(security(server, shared.getOrDefault(SSL_MODE, "REQUIRED")));
        return settings;
    }

    static String localAddress(Answer server, String stack, Optional<String> asked) {
        Address address = server.address();
        Optional<Address> chosen = asked.map(
                text -> Address.parse(text.matches(":?\\d+") ? address.host() + ":" + text.replace(":", "") : text));
        if (stack.equals("MYSQL")) {
            if (chosen.filter(local -> local.port() != address.port()).isPresent()) {
                throw ClusterException.invalid(
                        "On the MYSQL communication stack, localAddress has the server's own port.");
            }
            return chosen.orElse(address).toString();
        }
        Address local = chosen.orElse(new Address(address.host(), address.port() * 10 + 1));
        if (local.port() > 65535 || local.port() == address.port()) {
            throw ClusterException.invalid(
                    "On the XCOM communication stack, " + address + " needs a localAddress with a port of its own.");
        }
        return local.toString();
    }

    static void requireAllowlistToApply(Map<String, String> settings, String stack) {
        if (settings.containsKey(ALLOWLIST) && !stack.equals("XCOM")) {
            throw ClusterException.invalid(
                    "ipAllowlist needs the XCOM communication stack. The MYSQL stack ignores it, and admits members by their accounts.");
        }
    }

    /** {@code ownSettings} are recorded so that a server which replaces this one gets them too. */
    static Instance entry(
            Topology cluster, Answer server, String label, String localAddress, Map<String, String> ownSettings) {
        Account account = cluster.recoveryAccountFor(server.serverId());
        ObjectNode attributes = Json.object()
                .put("server_id", Long.parseLong(server.serverId()))
                .put("recoveryAccountUser", account.user())
                .put("recoveryAccountHost", account.host());
        attributes.set(Topology.SETTINGS, Json.tree(ownSettings));
        return new Instance(server.address(), server.uuid(), label, localAddress, attributes);
    }

    static String label(List<Instance> members, Address server, String label) {
        if (!label.equals(server.toString()) && !label.matches("[A-Za-z0-9_.:-]{1,256}")) {
            throw ClusterException.invalid("A label has 1 to 256 letters, digits and the signs _ . : -");
        }
        if (members.stream()
                .anyMatch(other ->
                        !other.address().equals(server) && other.label().equalsIgnoreCase(label))) {
            throw ClusterException.invalid("Another member has the label " + label + ".");
        }
        return label;
    }

    static String clusterName(String name) {
        if (!name.matches("\\w[\\w.-]{0,39}")) {
            throw ClusterException.invalid(
                    "A cluster's name has 1 to 40 letters, digits and the signs _ . - and starts with none of the last two.");
        }
        return name;
    }

    /** Group messages, recovery and clones are all protected alike, with the server's own certificate files. */
    private static Map<String, String> security(Answer server, String sslMode) {
        Map<String, String> settings = new TreeMap<>();
        boolean plain = sslMode.equals("DISABLED");
        settings.put(GR + "recovery_use_ssl", plain ? "OFF" : "ON");
        settings.put(GR + "recovery_get_public_key", plain ? "ON" : "OFF");
        settings.put(GR + "recovery_ssl_verify_server_cert", sslMode.equals("VERIFY_IDENTITY") ? "ON" : "OFF");
        if (plain) {
            settings.put("require_secure_transport", "OFF");
        }
        if (sslMode.startsWith("VERIFY")) {
            Variables own = server.variables();
            // A bare ca.pem is what a server makes for itself, and no other member's certificate is signed by that.
            if (own.text("ssl_ca").isEmpty() || own.is("ssl_ca", "ca.pem")) {
                throw ClusterException.refused("memberSslMode " + sslMode + " needs ssl_ca on " + server.address()
                        + " to be the path of the authority that signed every member's certificate.");
            }
            for (String file : List.of("ssl_ca", "ssl_cert", "ssl_key")) {
                settings.put(GR + "recovery_" + file, own.text(file));
                settings.put("clone_" + file, own.text(file));
            }
        }
        return settings;
    }
}
