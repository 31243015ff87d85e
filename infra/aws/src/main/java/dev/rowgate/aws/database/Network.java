package dev.rowgate.aws.database;

import dev.rowgate.aws.Deployment;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import software.amazon.awscdk.Fn;
import software.amazon.awscdk.services.ec2.FlowLogDestination;
import software.amazon.awscdk.services.ec2.FlowLogOptions;
import software.amazon.awscdk.services.ec2.FlowLogTrafficType;
import software.amazon.awscdk.services.ec2.IVpc;
import software.amazon.awscdk.services.ec2.Peer;
import software.amazon.awscdk.services.ec2.Port;
import software.amazon.awscdk.services.ec2.SecurityGroup;
import software.amazon.awscdk.services.ec2.SubnetConfiguration;
import software.amazon.awscdk.services.ec2.SubnetSelection;
import software.amazon.awscdk.services.ec2.SubnetType;
import software.amazon.awscdk.services.ec2.Vpc;
import software.constructs.Construct;

/** Three zones of private subnets, and in one place, who may talk to whom. */
public final class Network extends Construct {
    static final int MYSQL_PORT = 3306;
    static final int READ_WRITE_PORT = 6446;
    static final int READ_ONLY_PORT = 6447;
    static final SubnetSelection PRIVATE =
            SubnetSelection.builder().subnetType(SubnetType.PRIVATE_WITH_EGRESS).build();

    final Vpc vpc;
    final SecurityGroup dataFunctions;
    final SecurityGroup clusterFunctions;
    final SecurityGroup loadBalancer;
    final SecurityGroup routers;
    final SecurityGroup members;

    public Network(Construct scope, String id, int natGateways, List<Integer> dsnPorts) {
        super(scope, id);
        vpc = Vpc.Builder.create(this, "Vpc")
                // Named, because a stack with no account would otherwise get two.
                .availabilityZones(IntStream.range(0, 3)
                        .mapToObj(index -> Fn.select(index, Fn.getAzs()))
                        .toList())
                .natGateways(natGateways)
                .subnetConfiguration(List.of(
                        SubnetConfiguration.builder()
                                .name("Nat")
                                .subnetType(SubnetType.PUBLIC)
                                .mapPublicIpOnLaunch(false)
                                .cidrMask(26)
                                .build(),
                        SubnetConfiguration.builder()
                                .name("Private")
                                .subnetType(SubnetType.PRIVATE_WITH_EGRESS)
                                .cidrMask(20)
                                .build()))
                .flowLogs(Map.of(
                        "Rejected",
                        FlowLogOptions.builder()
                                .trafficType(FlowLogTrafficType.REJECT)
                                .destination(FlowLogDestination.toCloudWatchLogs(Deployment.logGroup(this, "FlowLogs")))
                                .build()))
                .build();
        dataFunctions = functionGroup(this, vpc, dsnPorts);
        clusterFunctions = outboundHttps(group(this, "ClusterFunctions", vpc));
        loadBalancer = group(this, "LoadBalancer", vpc);
        routers = outboundHttps(group(this, "Routers", vpc));
        members = outboundHttps(group(this, "Members", vpc));

        Port routing = Port.tcpRange(READ_WRITE_PORT, READ_ONLY_PORT);
        List.of(dataFunctions, clusterFunctions)
                .forEach(client -> client.getConnections().allowTo(loadBalancer, routing, "Router"));
        loadBalancer.getConnections().allowTo(routers, routing, "Router");
        members.getConnections().allowInternally(Port.tcp(MYSQL_PORT), "Group Replication and cloning");
        List.of(routers, clusterFunctions)
                .forEach(client -> client.getConnections().allowTo(members, Port.tcp(MYSQL_PORT), "MySQL"));
    }

    /** Data functions also call other MySQL servers that a DSN names. The members do not let them in. */
    static SecurityGroup functionGroup(Construct scope, IVpc vpc, List<Integer> mysqlPorts) {
        SecurityGroup group = outboundHttps(group(scope, "DataFunctions", vpc));
        mysqlPorts.forEach(port -> group.addEgressRule(Peer.anyIpv4(), Port.tcp(port), "MySQL elsewhere"));
        return group;
    }

    private static SecurityGroup group(Construct scope, String id, IVpc vpc) {
        return SecurityGroup.Builder.create(scope, id)
                .vpc(vpc)
                .description("Rowgate " + id)
                .allowAllOutbound(false)
                .build();
    }

    private static SecurityGroup outboundHttps(SecurityGroup group) {
        group.addEgressRule(Peer.anyIpv4(), Port.HTTPS, "AWS APIs, packages and the token issuer");
        return group;
    }
}
