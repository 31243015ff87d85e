package dev.rowgate.cluster.plan;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.diagnose.Fit;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;
import dev.rowgate.cluster.server.Configuration;
import dev.rowgate.cluster.server.Replication;
import dev.rowgate.cluster.server.Variables;
import dev.rowgate.cluster.step.MemberStep;
import dev.rowgate.cluster.step.ServerStep;
import dev.rowgate.cluster.step.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Plans for getting a server ready to be a member. */
final class Preparation {
    private Preparation() {}

    static Plan checkConfiguration(Situation situation) {
        return Plan.of(List.of(), check(situation, Optional.empty()).toJson());
    }

    static Plan checkState(Situation situation) {
        Group group = situation.group();
        Answer server = situation.answer(situation.instance());
        ObjectNode result =
                switch (server.isActiveIn(situation.cluster().groupName()) ? Fit.IDENTICAL : Fit.of(server, group)) {
                    case NEW -> verdict("ok", "new");
                    case IDENTICAL, RECOVERABLE -> verdict("ok", "recoverable");
                    case IRRECOVERABLE ->
                        verdict(situation.cluster().allowsClone() ? "warning" : "error", "all_purged");
                    case DIVERGED -> {
                        GtidSet errant = Fit.errant(server, group);
                        boolean ofThisGroup =
                                errant.from(situation.cluster().groupName()).equals(errant);
                        yield verdict("error", ofThisGroup ? "lost_transactions" : "diverged")
                                .put("errantTransactions", errant.toString());
                    }
                };
        return Plan.of(List.of(), result);
    }

    static Plan configure(Situation situation) {
        Options options = situation.options();
        boolean restart = options.flag("restart");
        Configuration found = check(situation, options.integer("applierWorkerThreads", 1, 1024));
        Answer server = situation.answer(situation.instance());
        Address address = server.address();
        refuseIfAny(address, found.errors());

        List<Step> steps = new ArrayList<>();
        if (ServerStep.InstallPlugins.isNeeded(server)) {
            steps.add(new ServerStep.InstallPlugins(address));
        }
        if (options.has("clusterAdmin") || options.has("clusterAdminPassword")) {
            steps.add(Accounts.localAdmin(situation, server));
        }
        if (!found.settings(false).isEmpty()) {
            steps.add(new ServerStep.Persist(address, found.settings(false)));
        }
        Map<String, String> later = found.settings(true);
        if (!later.isEmpty()) {
            steps.add(new ServerStep.PersistForNextStart(address, later));
            if (restart) {
                steps.add(new ServerStep.Restart(address, situation.ask(address, ServerStep.Restart::startOf), later));
                steps.addAll(returnAfterRestart(situation, server));
            }
        }
        boolean pending = !later.isEmpty() && !restart;
        return Plan.of(
                steps,
                Json.object()
                        .put(
                                "message",
                                address
                                        + (pending
                                                ? " is configured, and needs a restart."
                                                : " is ready for a cluster."))
                        .put("restart_required", pending));
    }

    /** Refuses a server that cannot be a member as it is. Its tables do not matter if a clone is to replace them. */
    static void requireReady(Situation situation, boolean keepsItsTables) {
        Address address = situation.instance();
        Configuration found = check(situation, Optional.empty());
        refuseIfAny(address, keepsItsTables ? found.errors() : found.obstacles());
        refuseIfAny(
                address,
                found.changes().stream()
                        .map(change ->
                                change.option() + " is " + change.current() + ", which configureInstance puts right")
                        .toList());
        Variables variables = situation.answer(address).variables();
        Address reported = new Address(
                variables.text(variables.text("report_host").isEmpty() ? "hostname" : "report_host"),
                Integer.parseInt(variables.text("report_port")));
        if (!reported.equals(address)) {
            throw ClusterException.refused(address + " reports its own address as " + reported
                    + ", which Router and the members will use. Name it so, or change its report_host.");
        }
        List<String> channels = situation.ask(
                address,
                server -> server.column(
                        "SELECT channel_name FROM performance_schema.replication_connection_configuration"
                                + " WHERE channel_name NOT IN (?, ?)",
                        Replication.APPLIER,
                        Replication.RECOVERY));
        refuseIfAny(
                address,
                channels.stream()
                        .map(name -> "it replicates from elsewhere on channel " + Words.quoted(name))
                        .toList());
    }

    private static List<Step> returnAfterRestart(Situation situation, Answer server) {
        if (!server.isActive()) {
            return List.of();
        }
        if (situation.wholeGroup().members().size() == 1) {
            throw ClusterException.refused(server.address() + " is the only member, so restarting it stops the cluster."
                    + " Leave out restart, and restart it when that suits.");
        }
        situation.member(server.address());
        return List.of(new MemberStep.Join(server.address()), new MemberStep.AwaitOnline(server.address()));
    }

    private static Configuration check(Situation situation, Optional<Integer> applierThreads) {
        return situation.ask(situation.instance(), server -> Configuration.check(server, applierThreads));
    }

    private static void refuseIfAny(Address server, List<String> faults) {
        if (!faults.isEmpty()) {
            throw ClusterException.refused(server + " cannot be a member yet: " + String.join("; ", faults) + ".");
        }
    }

    private static ObjectNode verdict(String state, String reason) {
        return Json.object().put("reason", reason).put("state", state);
    }
}
