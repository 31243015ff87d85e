package dev.rowgate.cluster.observe;

import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.server.CloneStatus;
import dev.rowgate.cluster.server.Variables;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * What one server said about itself.
 *
 * @param view its group as it sees it, itself included; empty unless it is in one
 * @param schemas the schemas that hold a user's data
 * @param metadata its own copy, which is stale unless it is in a group with quorum
 */
public record Answer(
        Address address,
        MemberState state,
        List<Peer> view,
        Transactions transactions,
        List<String> schemas,
        Variables variables,
        CloneStatus lastClone,
        Optional<Topology> metadata,
        Statistics statistics) {

    public String uuid() {
        return variables.text("server_uuid");
    }

    public String serverId() {
        return variables.text("server_id");
    }

    public String version() {
        return variables.text("version").split("-")[0];
    }

    public String groupName() {
        return variables.text("group_replication_group_name");
    }

    public String localAddress() {
        return variables.text("group_replication_local_address");
    }

    public GtidSet held() {
        return transactions.held();
    }

    /** Whether it takes part in a group, with or without quorum. */
    public boolean isActive() {
        return state == MemberState.ONLINE || state == MemberState.RECOVERING;
    }

    public boolean isActiveIn(String group) {
        return isActive() && groupName().equalsIgnoreCase(group);
    }

    /** Nothing is lost by overwriting it. */
    public boolean isBlank() {
        return held().isEmpty() && schemas.isEmpty();
    }

    public SortedSet<Address> reaches() {
        return view.stream()
                .filter(Peer::isReachable)
                .map(Peer::address)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    public boolean hasQuorum() {
        return isActive() && reaches().size() * 2 > view.size();
    }

    public Optional<Peer> peer(Address other) {
        return view.stream().filter(peer -> peer.address().equals(other)).findFirst();
    }

    public boolean isPrimary() {
        return state == MemberState.ONLINE
                && peer(address).filter(Peer::primary).isPresent();
    }
}
