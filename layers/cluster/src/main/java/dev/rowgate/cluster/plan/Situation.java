package dev.rowgate.cluster.plan;

import dev.rowgate.cluster.diagnose.Diagnostician;
import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.metadata.Topology.Instance;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;
import dev.rowgate.cluster.observe.MemberState;
import dev.rowgate.cluster.observe.Memory;
import dev.rowgate.cluster.observe.Observation;
import dev.rowgate.cluster.observe.Observer;
import dev.rowgate.cluster.server.Credentials;
import dev.rowgate.cluster.server.Session;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a planner works from: the request, and one observation that is made when it is first needed. */
final class Situation {
    private final Request request;
    private final Observer observer;
    private @Nullable Observation observation;

    Situation(Request request, Observer observer) {
        this.request = request;
        this.observer = observer;
    }

    Options options() {
        return new Options(request.options());
    }

    Optional<Address> namedInstance() {
        return Optional.ofNullable(request.instance());
    }

    Address instance() {
        return namedInstance()
                .orElseThrow(() -> ClusterException.invalid(request.operation() + " needs \"instance\": host:port."));
    }

    Observation seen() {
        if (observation == null) {
            observation = observer.forDecision(
                    namedInstance().filter(this::isAdmitted).stream().toList());
        }
        return observation;
    }

    Topology cluster() {
        return seen().requireCluster();
    }

    Group group() {
        cluster();
        return seen().group(cluster().groupName())
                .orElseThrow(() -> ClusterException.refused(
                        request.operation() + " needs a primary with quorum, and the cluster is "
                                + Diagnostician.diagnose(seen()).state() + "."));
    }

    /** The group, if every member is ONLINE in it. */
    Group wholeGroup() {
        cluster().addresses().forEach(this::online);
        return group();
    }

    Instance member(Address address) {
        return cluster()
                .instance(address)
                .orElseThrow(() -> ClusterException.invalid(address + " is not a member. The members are "
                        + Words.list(cluster().addresses()) + "."));
    }

    Answer online(Address address) {
        member(address);
        Group group = group();
        Answer member = answer(address);
        if (!member.isActive() || !group.online().contains(member)) {
            throw ClusterException.refused(
                    request.operation() + " needs " + address + " ONLINE in the group, and it is "
                            + (member.state() == MemberState.ONLINE ? "cut off from it" : member.state()) + ".");
        }
        return member;
    }

    Answer answer(Address address) {
        if (!seen().answers().containsKey(address) && !seen().silences().containsKey(address)) {
            throw ClusterException.invalid(address + " is not a server of this deployment.");
        }
        return seen().answer(address)
                .orElseThrow(() ->
                        ClusterException.refused(address + " is unreachable: it " + seen().silence(address) + "."));
    }

    <T> T ask(Address address, Function<Session, T> question) {
        try (Session server = observer.connector().open(answer(address).address(), Duration.ofSeconds(15))) {
            return question.apply(server);
        }
    }

    Credentials credentials() {
        return observer.connector().credentials();
    }

    /** A known member needs no word from the platform, so that the cluster can be repaired while that is away. */
    private boolean isAdmitted(Address address) {
        Topology known = Memory.read(observer.store()).cluster();
        return (known != null && known.includes(address)) || observer.platform().admits(address);
    }
}
