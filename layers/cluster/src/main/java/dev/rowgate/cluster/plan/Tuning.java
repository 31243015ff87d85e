package dev.rowgate.cluster.plan;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.step.MetadataStep;
import dev.rowgate.cluster.step.ServerStep;
import dev.rowgate.cluster.step.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Plans setOption and, where the request names an instance, setInstanceOption. */
final class Tuning {
    private static final String TAG = "tag:";
    private static final Set<String> ROUTER_TAGS = Set.of("_hidden", "_disconnect_existing_sessions_when_hidden");

    private final Situation situation;
    /** Null for the whole cluster. */
    private final @Nullable Address member;

    private Tuning(Situation situation) {
        this.situation = situation;
        this.member = situation
                .namedInstance()
                .map(address -> situation.member(address).address())
                .orElse(null);
    }

    /** Takes {@code {"memberWeight": 60}} or, after AdminAPI's arguments, {@code {"option": ..., "value": ...}}. */
    static Plan setOption(Situation situation) {
        ObjectNode wanted = situation.options().values().deepCopy().without("dryRun");
        if (wanted.has("option") && wanted.has("value")) {
            JsonNode value = wanted.remove("value");
            wanted.set(Options.text("option", wanted.remove("option")), value);
        }
        if (wanted.isEmpty() || wanted.has("option") || wanted.has("value")) {
            throw ClusterException.invalid("Give an option and its value, as in \"options\": {\"memberWeight\": 60}.");
        }
        Tuning tuning = new Tuning(situation);
        situation.group();
        List<Step> steps = new ArrayList<>();
        wanted.properties().forEach(option -> steps.addAll(tuning.set(option.getKey(), option.getValue())));
        return Plan.of(
                steps,
                "Set "
                        + Words.list(
                                wanted.propertyStream().map(Map.Entry::getKey).toList()) + ".");
    }

    private List<Step> set(String option, JsonNode value) {
        if (option.startsWith(TAG)) {
            return List.of(tag(option.substring(TAG.length()), value));
        }
        switch (option) {
            case "label" -> {
                if (member == null) {
                    throw ClusterException.invalid("label is one member's. Use setInstanceOption.");
                }
                return List.of(new MetadataStep.Relabel(
                        member, Enrolment.label(situation.cluster().instances(), member, Options.text(option, value))));
            }
            case "clusterName" -> {
                requireWholeCluster(option);
                return List.of(new MetadataStep.Rename(Enrolment.clusterName(Options.text(option, value))));
            }
            case "disableClone" -> {
                requireWholeCluster(option);
                return List.of(new MetadataStep.Patch(
                        null, Json.object().put(Topology.DISABLE_CLONE, Options.bool(option, value))));
            }
            default -> {
                return variable(option, value);
            }
        }
    }

    private List<Step> variable(String option, JsonNode value) {
        String variable = Settings.variable(option);
        Answer primary = situation.group().primary();
        if (!Settings.isReplicationOrClone(variable) || !primary.variables().has(variable)) {
            throw ClusterException.invalid(
                    "Unknown option " + Words.quoted(option) + ". There are "
                            + Words.list(Settings.VARIABLE_OF.keySet())
                            + ", label, clusterName, disableClone, tag:NAME, and the server's group_replication_ and clone_ variables.");
        }
        boolean shared = Settings.CLUSTER_WIDE.contains(variable);
        if (shared) {
            requireWholeCluster(option);
        }
        Map<String, String> setting = Map.of(variable, Settings.checked(situation, primary.address(), option, value));
        Enrolment.requireAllowlistToApply(setting, primary.variables().text(Enrolment.STACK));

        List<Step> steps = new ArrayList<>();
        for (Address target : member == null ? situation.cluster().addresses() : List.of(member)) {
            steps.add(new ServerStep.Persist(situation.online(target).address(), setting));
        }
        // A joiner takes the shared ones from the primary, and the others from the metadata.
        if (!shared) {
            steps.add(new MetadataStep.Patch(
                    member,
                    under(Topology.SETTINGS, variable, Json.tree(setting).path(variable))));
            situation.cluster().instances().stream()
                    .filter(each -> member == null
                            && each.attributes().path(Topology.SETTINGS).has(variable))
                    .forEach(each -> steps.add(new MetadataStep.Patch(
                            each.address(),
                            under(Topology.SETTINGS, variable, Json.object().nullNode()))));
        }
        return steps;
    }

    private Step tag(String name, JsonNode value) {
        boolean forRouter = member != null && ROUTER_TAGS.contains(name);
        if (!forRouter && !name.matches("[A-Za-z][\\w.-]{0,63}")) {
            throw ClusterException.invalid(
                    "A tag's name starts with a letter and has up to 64 letters, digits and the signs _ . -"
                            + " A member also takes " + Words.list(new TreeSet<>(ROUTER_TAGS)) + ".");
        }
        if (value.isContainerNode() || value.asText().length() > 1024) {
            throw ClusterException.invalid(
                    "A tag is text of up to 1,024 characters, a number or a boolean. Null removes it.");
        }
        JsonNode stored = forRouter && !value.isNull() ? Json.tree(Options.bool(TAG + name, value)) : value;
        return new MetadataStep.Patch(member, under(Topology.TAGS, name, stored));
    }

    private void requireWholeCluster(String option) {
        if (member != null) {
            throw ClusterException.invalid(option + " is the same for the whole cluster. Use setOption.");
        }
    }

    private static ObjectNode under(String section, String name, JsonNode value) {
        return Json.object().set(section, Json.object().set(name, value));
    }
}
