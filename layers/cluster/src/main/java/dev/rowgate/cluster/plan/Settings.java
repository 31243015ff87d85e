package dev.rowgate.cluster.plan;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.server.Row;
import dev.rowgate.cluster.server.Variables;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The options that stand for server variables, and which other variables may be set on a running member. */
public final class Settings {
    private static final String GR = Variables.GR;

    /** AdminAPI's names. */
    public static final SortedMap<String, String> VARIABLE_OF = Collections.unmodifiableSortedMap(new TreeMap<>(Map.of(
            "autoRejoinTries", GR + "autorejoin_tries",
            "consistency", GR + "consistency",
            "exitStateAction", GR + "exit_state_action",
            "expelTimeout", GR + "member_expel_timeout",
            "ipAllowlist", GR + "ip_allowlist",
            "memberWeight", GR + "member_weight",
            "transactionSizeLimit", GR + "transaction_size_limit")));

    /** Can change while the group runs, but must be alike on all members. */
    static final List<String> CLUSTER_WIDE = prefixed(
            GR,
            "consistency member_expel_timeout transaction_size_limit message_cache_size"
                    + " communication_max_message_size compression_threshold");

    /** Must be alike on all members, and cannot change while the group runs. In an order in which they can be set. */
    static final List<String> FIXED = prefixed(
            GR,
            "group_name view_change_uuid communication_stack ssl_mode paxos_single_leader gtid_assignment_block_size"
                    + " preemptive_garbage_collection preemptive_garbage_collection_rows_threshold");

    private static final Map<String, List<String>> CHOICES = Map.of(
            GR + "consistency",
            List.of("EVENTUAL", "BEFORE_ON_PRIMARY_FAILOVER", "BEFORE", "AFTER", "BEFORE_AND_AFTER"),
            GR + "exit_state_action",
            List.of("READ_ONLY", "ABORT_SERVER", "OFFLINE_MODE"),
            GR + "flow_control_mode",
            List.of("DISABLED", "QUOTA"),
            GR + "recovery_compression_algorithms",
            List.of("uncompressed", "zlib", "zstd"),
            GR + "communication_debug_options",
            List.of(
                    "GCS_DEBUG_NONE",
                    "GCS_DEBUG_BASIC",
                    "GCS_DEBUG_TRACE",
                    "XCOM_DEBUG_BASIC",
                    "XCOM_DEBUG_TRACE",
                    "GCS_DEBUG_ALL"));

    private static final List<String> SWITCHES =
            prefixed("clone_", "autotune_concurrency block_ddl enable_compression");

    /** Their ranges are the server's to tell. */
    private static final Pattern NUMBERS = Pattern.compile(
            GR + "(autorejoin_tries|member_weight|member_expel_timeout|transaction_size_limit|message_cache_size"
                    + "|communication_max_message_size|compression_threshold|components_stop_timeout|poll_spin_loops"
                    + "|unreachable_majority_timeout|flow_control_(?!mode)\\w+"
                    + "|recovery_(reconnect_interval|retry_count|zstd_compression_level))"
                    + "|clone_(buffer_size|ddl_timeout|delay_after_data_drop|donor_timeout_after_network_failure|max_\\w+)");

    private static final Pattern ALLOWLIST = Pattern.compile("[\\w.:-]+(/\\d{1,3})?(\\s*,\\s*[\\w.:-]+(/\\d{1,3})?)*+");

    private Settings() {}

    public static boolean isReplicationOrClone(String variable) {
        return variable.startsWith(GR) || variable.startsWith("clone_");
    }

    static String variable(String option) {
        return VARIABLE_OF.getOrDefault(option.equals("failoverConsistency") ? "consistency" : option, option);
    }

    /** Those of the named options that the request has, as checked values by variable. */
    static Map<String, String> given(Situation situation, Address server, String... options) {
        Map<String, String> settings = new TreeMap<>();
        for (String option : options) {
            if (situation.options().has(option)) {
                settings.put(
                        variable(option),
                        checked(
                                situation,
                                server,
                                option,
                                situation.options().values().path(option)));
            }
        }
        return settings;
    }

    /** The value as the server spells it. */
    static String checked(Situation situation, Address server, String option, JsonNode value) {
        String variable = variable(option);
        List<String> choices = CHOICES.get(variable);
        if (choices != null) {
            // AdminAPI also takes the position of a consistency level.
            boolean byPosition =
                    variable.equals(GR + "consistency") && value.asText().matches("[0-4]");
            return byPosition ? choices.get(value.asInt()) : Options.choice(option, value, choices);
        }
        if (SWITCHES.contains(variable)) {
            return Options.bool(option, value) ? "ON" : "OFF";
        }
        if (variable.equals(GR + "ip_allowlist")) {
            String list = Options.text(option, value).strip();
            if (!ALLOWLIST.matcher(list).matches()) {
                throw ClusterException.invalid(option + " is AUTOMATIC, or hosts and CIDR ranges separated by commas.");
            }
            return list;
        }
        if (NUMBERS.matcher(variable).matches()) {
            return number(situation, server, option, value);
        }
        throw ClusterException.invalid(option + " can be read but not set: changing it on a running member could split"
                + " the group, weaken its security or overwrite data.");
    }

    private static String number(Situation situation, Address server, String option, JsonNode value) {
        Row range = situation
                .ask(
                        server,
                        session -> session.query(
                                "SELECT min_value, max_value FROM performance_schema.variables_info WHERE variable_name = ?",
                                variable(option)))
                .stream()
                .findFirst()
                .orElseThrow(() -> ClusterException.refused(server + " has no variable " + variable(option)
                        + ". If it lacks the plugin, configureInstance installs that."));
        return Options.integer(
                        option, value, new BigInteger(range.text("min_value")), new BigInteger(range.text("max_value")))
                .toString();
    }

    private static List<String> prefixed(String prefix, String names) {
        return Stream.of(names.split(" ")).map(name -> prefix + name).toList();
    }
}
