package dev.rowgate.cluster.diagnose;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.MemberState;
import dev.rowgate.cluster.observe.Observation;
import dev.rowgate.cluster.observe.Peer;
import dev.rowgate.cluster.observe.Silence;
import dev.rowgate.cluster.observe.Statistics;
import dev.rowgate.cluster.observe.Transactions;
import dev.rowgate.cluster.server.CloneStatus;
import dev.rowgate.cluster.server.Variables;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Builds an observation of members named by single letters. The group's name, and so its transactions' source, is g. */
final class Scene {
    private final String members;
    private final SortedMap<Address, Answer> answers = new TreeMap<>();
    private final SortedMap<Address, Silence> silences = new TreeMap<>();
    private final ObjectNode attributes = Json.object();
    private GtidSet committed = GtidSet.EMPTY;

    Scene(String members) {
        this.members = members;
    }

    static Address at(char name) {
        return new Address(String.valueOf(name), 3306);
    }

    /** In {@code view} the first is the primary; a capital is unreachable, and one followed by ~ is recovering. */
    Scene active(char name, String view, String executed) {
        List<Peer> peers = Stream.of(view.split("(?=\\w)"))
                .map(entry -> {
                    char peer = Character.toLowerCase(entry.charAt(0));
                    MemberState state = peer != entry.charAt(0)
                            ? MemberState.UNREACHABLE
                            : entry.endsWith("~") ? MemberState.RECOVERING : MemberState.ONLINE;
                    return new Peer(at(peer), String.valueOf(peer), state, view.charAt(0) == entry.charAt(0), "9.7.0");
                })
                .toList();
        MemberState own = view.contains(name + "~") ? MemberState.RECOVERING : MemberState.ONLINE;
        return answer(name, String.valueOf(name), own, peers, history(executed, "", ""));
    }

    Scene offline(char name, String executed) {
        return offline(name, history(executed, "", ""));
    }

    Scene offline(char name, Transactions history) {
        return answer(name, String.valueOf(name), MemberState.OFFLINE, List.of(), history);
    }

    /** Another server at the member's address. */
    Scene replaced(char name, String executed) {
        return answer(name, "new", MemberState.OFFLINE, List.of(), history(executed, "", ""));
    }

    Scene silent(char name, Silence.Cause cause) {
        silences.put(at(name), new Silence(cause, "timed out"));
        return this;
    }

    Scene once(String executed) {
        committed = GtidSet.parse(executed);
        return this;
    }

    Scene withoutClone() {
        attributes.put(Topology.DISABLE_CLONE, true);
        return this;
    }

    Scene answer(char name, String uuid, MemberState state, List<Peer> view, Transactions history) {
        Variables variables = new Variables(Map.of(
                "server_uuid", uuid,
                "version", "9.7.0",
                "group_replication_group_name", "g",
                "group_replication_single_primary_mode", "ON",
                "super_read_only", "ON"));
        List<String> schemas = history.held().isEmpty() ? List.of() : List.of("app");
        answers.put(
                at(name),
                new Answer(
                        at(name),
                        state,
                        view,
                        history,
                        schemas,
                        variables,
                        CloneStatus.NONE,
                        Optional.empty(),
                        Statistics.NONE));
        return this;
    }

    static Transactions history(String executed, String received, String purged) {
        return new Transactions(GtidSet.parse(executed), GtidSet.parse(received), GtidSet.parse(purged));
    }

    Observation observation() {
        List<Topology.Instance> instances = members.chars()
                .mapToObj(name -> at((char) name))
                .map(address -> new Topology.Instance(
                        address, address.host(), address.toString(), address.toString(), Json.object()))
                .toList();
        return new Observation(
                Optional.of(new Topology("id", "test", "g", false, attributes, instances)),
                answers,
                silences,
                committed);
    }

    Diagnosis diagnose() {
        return Diagnostician.diagnose(observation());
    }
}
