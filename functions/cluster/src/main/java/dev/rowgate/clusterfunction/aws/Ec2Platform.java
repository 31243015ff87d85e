package dev.rowgate.clusterfunction.aws;

import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.Platform;
import dev.rowgate.lambda.aws.AwsSettings;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import software.amazon.awssdk.services.ec2.Ec2Client;
import software.amazon.awssdk.services.ec2.model.Filter;
import software.amazon.awssdk.services.ec2.model.Instance;
import software.amazon.awssdk.services.ec2.model.InstanceStateName;

/** Finds a deployment's members by their tags. A failed status check is no proof of death, so only the state counts. */
public record Ec2Platform(Supplier<Ec2Client> client, String deployment) implements Platform {
    @Override
    public Map<Address, Power> servers() {
        Filter ours = Filter.builder()
                .name("tag:" + AwsSettings.DEPLOYMENT_TAG)
                .values(deployment)
                .build();
        Map<Address, Power> servers = new TreeMap<>();
        client.get().describeInstancesPaginator(request -> request.filters(ours)).reservations().stream()
                .flatMap(reservation -> reservation.instances().stream())
                .forEach(instance -> instance.tags().stream()
                        .filter(tag -> tag.key().equals(AwsSettings.MEMBER_TAG))
                        .forEach(tag ->
                                servers.merge(Address.parse(tag.value()), power(instance), Ec2Platform::either)));
        return servers;
    }

    private static Power power(Instance instance) {
        InstanceStateName state = instance.state().name();
        return state == InstanceStateName.STOPPED || state == InstanceStateName.TERMINATED
                ? Power.DOWN
                : Power.MAYBE_RUNNING;
    }

    /** A replaced instance stays listed beside its successor for a while. */
    private static Power either(Power one, Power other) {
        return one == Power.DOWN ? other : one;
    }
}
