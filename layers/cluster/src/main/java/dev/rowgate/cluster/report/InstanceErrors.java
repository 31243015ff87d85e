package dev.rowgate.cluster.report;

import dev.rowgate.cluster.diagnose.Fit;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.MemberState;
import dev.rowgate.cluster.observe.Observation;
import dev.rowgate.cluster.server.Configuration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What is amiss with one member, each with what to do about it. */
final class InstanceErrors {
    private InstanceErrors() {}

    /** @param source the member whose view the status follows */
    static List<String> of(Observation seen, Address address, Optional<Answer> source) {
        Topology cluster = seen.requireCluster();
        List<String> errors = new ArrayList<>();
        if (!cluster.includes(address)) {
            errors.add("WARNING: The instance is in the group but not in the metadata. Use rescan with addInstances.");
        }
        if (seen.answer(address).isEmpty()) {
            errors.add("ERROR: The instance " + seen.silence(address) + ".");
            return errors;
        }
        Answer server = seen.requireAnswer(address);
        if (cluster.instance(address)
                .filter(known -> !known.uuid().equals(server.uuid()))
                .isPresent()) {
            errors.add("WARNING: Its server_uuid is not the one in the metadata. Use "
                    + (server.isActive() ? "rescan." : "rejoinInstance."));
        }
        if (server.isActive()) {
            source.filter(other -> !other.reaches().equals(server.reaches()))
                    .ifPresent(other -> errors.add("ERROR: Members disagree. This one reaches " + server.reaches()
                            + ", and " + other.address() + " reaches " + other.reaches() + "."));
        } else {
            errors.add(
                    server.state() == MemberState.ERROR
                            ? "ERROR: group_replication has stopped with an error."
                            : "NOTE: group_replication is stopped.");
            seen.group(cluster.groupName())
                    .map(group -> Fit.errant(server, group))
                    .filter(errant -> !errant.isEmpty())
                    .ifPresent(errant -> errors.add(
                            "ERROR: It has errant transactions " + errant + ". Only a clone brings it back."));
        }
        if (!server.isPrimary() && !server.variables().isOn("super_read_only")) {
            errors.add(
                    "WARNING: It is not a primary, but super_read_only is OFF. A write to it would be an errant transaction.");
        }
        if (server.variables().isOn("offline_mode")) {
            errors.add("WARNING: offline_mode is ON, so it turns applications away.");
        }
        Configuration.wrongSettings(server.variables())
                .forEach(change -> errors.add(
                        "NOTE: " + change.option() + " should be " + change.required() + ". Use configureInstance."));
        errors.addAll(new ReplicationReport(server).errors());
        return errors;
    }
}
