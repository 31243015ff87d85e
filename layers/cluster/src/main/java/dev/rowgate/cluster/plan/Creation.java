package dev.rowgate.cluster.plan;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.metadata.Topology.Instance;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;
import dev.rowgate.cluster.server.Variables;
import dev.rowgate.cluster.step.GroupStep;
import dev.rowgate.cluster.step.MemberStep;
import dev.rowgate.cluster.step.MetadataStep;
import dev.rowgate.cluster.step.ServerStep;
import dev.rowgate.cluster.step.Step;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;

/** Plans createCluster: a new group, or the adoption of one that runs. */
final class Creation {
    /** What an adopted group has already settled. */
    static final String GROUP_OPTIONS = "multiPrimary groupName communicationStack memberSslMode consistency"
            + " failoverConsistency expelTimeout transactionSizeLimit";

    private Creation() {}

    static Plan create(Situation situation) {
        String name = Enrolment.clusterName(situation.options().required("name"));
        Answer seed = situation.answer(situation.instance());
        Optional<Topology> existing = situation.seen().cluster();
        if (existing.isPresent()) {
            if (existing.get().name().equals(name) && existing.get().includes(seed.address())) {
                return Plan.nothing("Cluster " + name + " already exists.");
            }
            throw ClusterException.refused(
                    "There is already a cluster, " + existing.get().name() + ". A deployment has one.");
        }
        return situation.options().flag("adoptFromGR") ? adopt(situation, name, seed) : startNew(situation, name, seed);
    }

    private static Plan startNew(Situation situation, String name, Answer seed) {
        Options options = situation.options();
        Address address = seed.address();
        if (seed.isActive()) {
            throw ClusterException.refused(
                    address + " is in a replication group. To manage that group, set the option adoptFromGR.");
        }
        String stack = options.choice("communicationStack", "MYSQL", "XCOM");
        String sslMode =
                options.choice("memberSslMode", "AUTO", "DISABLED", "REQUIRED", "VERIFY_CA", "VERIFY_IDENTITY");
        String groupName = options.text("groupName")
                .map(Creation::uuid)
                .orElseGet(() -> UUID.randomUUID().toString());
        Map<String, String> shared = new TreeMap<>();
        shared.put(Variables.GR + "group_name", groupName);
        shared.put(Enrolment.STACK, stack);
        shared.put(Enrolment.SSL_MODE, sslMode.equals("AUTO") ? "REQUIRED" : sslMode);
        // A new primary serves nothing until it has caught up, and a dead one is replaced as soon as it is suspected.
        shared.put(Settings.variable("consistency"), "BEFORE_ON_PRIMARY_FAILOVER");
        shared.put(Settings.variable("expelTimeout"), "0");
        shared.putAll(Settings.given(
                situation, address, "failoverConsistency", "consistency", "expelTimeout", "transactionSizeLimit"));
        Map<String, String> own =
                Settings.given(situation, address, "memberWeight", "exitStateAction", "autoRejoinTries", "ipAllowlist");
        Enrolment.requireAllowlistToApply(own, stack);
        String localAddress = Enrolment.localAddress(seed, stack, options.text("localAddress"));
        String label = Enrolment.label(List.of(), address, options.text("label").orElse(address.toString()));
        boolean multiPrimary = options.flag("multiPrimary");
        Topology empty = describe(options, name, groupName, multiPrimary);
        Preparation.requireReady(situation, true);

        Map<String, String> settings = Enrolment.settings(seed, shared, multiPrimary, localAddress);
        settings.putAll(own);
        List<Step> steps = new ArrayList<>();
        if (ServerStep.InstallPlugins.isNeeded(seed)) {
            steps.add(new ServerStep.InstallPlugins(address));
        }
        steps.add(new MemberStep.Fence(address));
        steps.add(new ServerStep.Persist(address, settings));
        steps.add(new GroupStep.Bootstrap(address, groupName, empty.recoveryAccountFor(seed.serverId()), List.of()));
        steps.add(new MemberStep.AwaitOnline(address));
        steps.add(new MetadataStep.Create(empty.with(List.of(Enrolment.entry(empty, seed, label, localAddress, own)))));
        steps.add(Accounts.renewal(empty, seed));
        steps.add(new GroupStep.AlignMembers());
        return Plan.of(steps, "Cluster " + name + " is created. It needs three members to withstand the loss of one.");
    }

    private static Plan adopt(Situation situation, String name, Answer member) {
        for (String option : (GROUP_OPTIONS
                        + " label localAddress ipAllowlist memberWeight exitStateAction autoRejoinTries")
                .split(" ")) {
            if (situation.options().has(option)) {
                throw ClusterException.invalid(
                        option + " cannot be used with adoptFromGR, which keeps the group's settings.");
            }
        }
        Group group = situation
                .seen()
                .group(member.groupName())
                .filter(found -> found.members().contains(member))
                .orElseThrow(() -> ClusterException.refused(
                        member.address() + " is not in a group with quorum, so there is nothing to adopt."));
        if (group.online().size() < group.primary().view().size()) {
            throw ClusterException.refused(
                    "Every member of the group must be ONLINE, and answer the cluster administrator.");
        }
        Topology empty = describe(situation.options(), name, member.groupName(), group.isMultiPrimary());
        List<Instance> entries = group.members().stream()
                .map(each -> Enrolment.entry(empty, each, each.address().toString(), each.localAddress(), Map.of()))
                .toList();
        List<Step> steps = new ArrayList<>(List.of(new MetadataStep.Create(empty.with(entries))));
        group.members().forEach(each -> steps.addAll(takeOver(empty, each)));
        steps.add(new GroupStep.AlignMembers());
        return Plan.of(
                steps,
                "Cluster " + name + " now manages the group of "
                        + Words.list(group.primary().reaches()) + ".");
    }

    /** Gives a member that somebody else started what it needs to be brought back after a restart. */
    static List<Step> takeOver(Topology cluster, Answer member) {
        Map<String, String> settings = new LinkedHashMap<>(Enrolment.sharedSettings(member));
        settings.putAll(member.variables().pick(List.of(Enrolment.LOCAL_ADDRESS)));
        settings.put(Variables.GR + "start_on_boot", "OFF");
        return List.of(
                new MemberStep.Fence(member.address()),
                new ServerStep.Persist(member.address(), settings),
                Accounts.renewal(cluster, member));
    }

    private static Topology describe(Options options, String name, String groupName, boolean multiPrimary) {
        String allowedHost = options.text("replicationAllowedHost").orElse("%");
        if (!allowedHost.matches("[\\w.:%/-]{1,255}")) {
            throw ClusterException.invalid(
                    "replicationAllowedHost is the host part of a MySQL account, such as 10.0.0.0/16.");
        }
        ObjectNode attributes = Json.object()
                .put("default", true)
                .put("adopted", options.flag("adoptFromGR") ? 1 : 0)
                .put(Topology.DISABLE_CLONE, options.flag("disableClone"))
                .put(Topology.GTID_SET_IS_COMPLETE, options.flag("gtidSetIsComplete"))
                .put(Topology.ALLOWED_HOST, allowedHost);
        return new Topology(UUID.randomUUID().toString(), name, groupName, multiPrimary, attributes, List.of());
    }

    private static String uuid(String text) {
        if (!text.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}")) {
            throw ClusterException.invalid("groupName must be a UUID.");
        }
        return text.toLowerCase(Locale.ROOT);
    }
}
