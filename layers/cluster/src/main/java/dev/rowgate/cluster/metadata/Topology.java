package dev.rowgate.cluster.metadata;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.server.Account;
import dev.rowgate.cluster.server.RecoveryAccounts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A cluster as its metadata describes it. */
public record Topology(
        String id,
        String name,
        String groupName,
        boolean multiPrimary,
        ObjectNode attributes,
        List<Instance> instances) {
    /** Under this attribute lie the variables that an operator has set, for members that join later. */
    public static final String SETTINGS = "rowgate_settings";

    public static final String TAGS = "tags";
    public static final String DISABLE_CLONE = "opt_disableClone";
    public static final String GTID_SET_IS_COMPLETE = "opt_gtidSetIsComplete";
    public static final String ALLOWED_HOST = "opt_replicationAllowedHost";

    /** One member. {@code localAddress} is where it listens for the group. */
    public record Instance(Address address, String uuid, String label, String localAddress, ObjectNode attributes) {
        public Optional<Account> recoveryAccount() {
            return Optional.of(new Account(
                            attributes.path("recoveryAccountUser").asText(),
                            attributes.path("recoveryAccountHost").asText("%")))
                    .filter(account -> account.user().startsWith(RecoveryAccounts.PREFIX));
        }
    }

    public Topology with(List<Instance> members) {
        return new Topology(id, name, groupName, multiPrimary, attributes, members);
    }

    public Optional<Instance> instance(Address address) {
        return instances.stream().filter(each -> each.address().equals(address)).findFirst();
    }

    public boolean includes(Address address) {
        return instance(address).isPresent();
    }

    public List<Address> addresses() {
        return instances.stream().map(Instance::address).toList();
    }

    public boolean allowsClone() {
        return !attributes.path(DISABLE_CLONE).asBoolean();
    }

    /** Whether replaying every logged transaction onto an empty server gives all of the data. */
    public boolean gtidSetIsComplete() {
        return attributes.path(GTID_SET_IS_COMPLETE).asBoolean();
    }

    public Account recoveryAccountFor(String serverId) {
        return new Account(
                RecoveryAccounts.PREFIX + serverId,
                attributes.path(ALLOWED_HOST).asText("%"));
    }

    /** The variables that an operator has set for the whole cluster, and then for this member. */
    public Map<String, String> settingsFor(Address address) {
        Map<String, String> settings = new LinkedHashMap<>();
        Stream.concat(Stream.of(attributes), instance(address).map(Instance::attributes).stream())
                .flatMap(level -> level.path(SETTINGS).propertyStream())
                .forEach(setting ->
                        settings.put(setting.getKey(), setting.getValue().asText()));
        return settings;
    }

    public String mode() {
        return multiPrimary ? "Multi-Primary" : "Single-Primary";
    }
}
