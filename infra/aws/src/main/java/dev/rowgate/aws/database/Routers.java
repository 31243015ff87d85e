package dev.rowgate.aws.database;

import dev.rowgate.aws.Deployment;
import dev.rowgate.aws.Grants;
import dev.rowgate.aws.config.Backend;
import dev.rowgate.lambda.aws.AwsSettings;
import java.util.List;
import java.util.Map;
import software.amazon.awscdk.CfnAutoScalingRollingUpdate;
import software.amazon.awscdk.CfnCreationPolicy;
import software.amazon.awscdk.CfnResourceSignal;
import software.amazon.awscdk.CfnUpdatePolicy;
import software.amazon.awscdk.Duration;
import software.amazon.awscdk.Fn;
import software.amazon.awscdk.services.autoscaling.CfnAutoScalingGroup;
import software.amazon.awscdk.services.cloudwatch.Metric;
import software.amazon.awscdk.services.ec2.CfnLaunchTemplate;
import software.amazon.awscdk.services.elasticloadbalancingv2.BaseNetworkListenerProps;
import software.amazon.awscdk.services.elasticloadbalancingv2.HealthCheck;
import software.amazon.awscdk.services.elasticloadbalancingv2.NetworkLoadBalancer;
import software.amazon.awscdk.services.elasticloadbalancingv2.NetworkTargetGroup;
import software.amazon.awscdk.services.elasticloadbalancingv2.TargetType;
import software.amazon.awscdk.services.iam.CfnInstanceProfile;
import software.amazon.awscdk.services.iam.Role;
import software.amazon.awscdk.services.secretsmanager.ISecret;
import software.constructs.Construct;

/** MySQL Routers in an Auto Scaling group, behind an internal load balancer. */
public final class Routers extends Construct {
    /** @param seeds members to bootstrap from; a Router learns of the others by itself */
    public record Props(Backend.Machine machine, int count, int maxConnections, List<String> seeds, ISecret account) {}

    private static final String BOOT_LIMIT = "PT20M";

    private final NetworkLoadBalancer balancer;
    private final CfnAutoScalingGroup group;

    public Routers(Construct scope, String id, Network network, Boot boot, Props props) {
        super(scope, id);
        balancer = NetworkLoadBalancer.Builder.create(this, "Balancer")
                .vpc(network.vpc)
                .vpcSubnets(Network.PRIVATE)
                .internetFacing(false)
                .crossZoneEnabled(true)
                .securityGroups(List.of(network.loadBalancer))
                .build();
        Grants.excuse(balancer, "ELB2", "A network load balancer writes access logs only for TLS listeners.");

        Role role = boot.role(this, props.account());
        Grants.allow(role, "*", "autoscaling:DescribeAutoScalingInstances");
        Grants.allowIf(
                role,
                "*",
                Map.of("autoscaling:ResourceTag/" + AwsSettings.DEPLOYMENT_TAG, Deployment.ID),
                "autoscaling:CompleteLifecycleAction");
        group = group(network, props.count());
        group.getNode().addDependency(role, network.vpc.getInternetConnectivityEstablished());

        String userData = boot.userData(
                "router.sh",
                props.machine(),
                props.account(),
                Map.of(
                        "RESOURCE", group.getLogicalId(),
                        "MEMBERS", String.join(",", props.seeds()),
                        "ROUTER_PORT", Integer.toString(Network.READ_WRITE_PORT),
                        "MAX_CONNECTIONS", Integer.toString(props.maxConnections())));
        CfnInstanceProfile profile = CfnInstanceProfile.Builder.create(this, "Profile")
                .roles(List.of(role.getRoleName()))
                .build();
        CfnLaunchTemplate launch = Boot.template(
                this,
                Boot.launch(props.machine())
                        .instanceType(props.machine().instanceType())
                        .securityGroupIds(List.of(network.routers.getSecurityGroupId()))
                        .iamInstanceProfile(CfnLaunchTemplate.IamInstanceProfileProperty.builder()
                                .arn(profile.getAttrArn())
                                .build())
                        .userData(Fn.base64(userData)));
        group.setLaunchTemplate(CfnAutoScalingGroup.LaunchTemplateSpecificationProperty.builder()
                .launchTemplateId(launch.getRef())
                .version(launch.getAttrLatestVersionNumber())
                .build());
    }

    public String host() {
        return balancer.getLoadBalancerDnsName();
    }

    CfnAutoScalingGroup instances() {
        return group;
    }

    private CfnAutoScalingGroup group(Network network, int count) {
        CfnAutoScalingGroup created = CfnAutoScalingGroup.Builder.create(this, "Group")
                .minSize(Integer.toString(count))
                .maxSize(Integer.toString(2 * count))
                .vpcZoneIdentifier(network.vpc.selectSubnets(Network.PRIVATE).getSubnetIds())
                .targetGroupArns(
                        List.of(listen(network, Network.READ_WRITE_PORT), listen(network, Network.READ_ONLY_PORT)))
                // Router closes its ports while there is no primary, and a new one could not bootstrap then.
                .healthCheckType("EC2")
                .maxInstanceLifetime(
                        Duration.days(AwsSettings.ROUTER_LIFETIME_DAYS).toSeconds())
                .instanceMaintenancePolicy(CfnAutoScalingGroup.InstanceMaintenancePolicyProperty.builder()
                        .minHealthyPercentage(100)
                        .maxHealthyPercentage(200)
                        .build())
                .lifecycleHookSpecificationList(List.of(CfnAutoScalingGroup.LifecycleHookSpecificationProperty.builder()
                        .lifecycleHookName("bootstrap")
                        .lifecycleTransition("autoscaling:EC2_INSTANCE_LAUNCHING")
                        .heartbeatTimeout(Duration.parse(BOOT_LIMIT).toSeconds())
                        .defaultResult("ABANDON")
                        .build()))
                .tags(List.of(tag("Name", Deployment.NAME + " router"), tag(AwsSettings.DEPLOYMENT_TAG, Deployment.ID)))
                .build();
        created.getCfnOptions()
                .setCreationPolicy(CfnCreationPolicy.builder()
                        .resourceSignal(CfnResourceSignal.builder()
                                .count(count)
                                .timeout(BOOT_LIMIT)
                                .build())
                        .build());
        created.getCfnOptions()
                .setUpdatePolicy(CfnUpdatePolicy.builder()
                        .autoScalingRollingUpdate(CfnAutoScalingRollingUpdate.builder()
                                .maxBatchSize(1)
                                .minInstancesInService(count)
                                .waitOnResourceSignals(true)
                                .pauseTime(BOOT_LIMIT)
                                .build())
                        .build());
        Grants.excuse(created, "AS3", "Routers are replaced as a matter of routine. An alarm watches how many work.");
        return created;
    }

    private String listen(Network network, int port) {
        NetworkTargetGroup targets = NetworkTargetGroup.Builder.create(this, "Targets" + port)
                .vpc(network.vpc)
                .port(port)
                .targetType(TargetType.INSTANCE)
                .preserveClientIp(false)
                // Longer than a function keeps a connection.
                .deregistrationDelay(Duration.minutes(6))
                .healthCheck(HealthCheck.builder()
                        .interval(Duration.seconds(5))
                        .timeout(Duration.seconds(3))
                        .healthyThresholdCount(2)
                        .unhealthyThresholdCount(2)
                        .build())
                .build();
        balancer.addListener(
                "Port" + port,
                BaseNetworkListenerProps.builder()
                        .port(port)
                        .defaultTargetGroups(List.of(targets))
                        .build());
        return targets.getTargetGroupArn();
    }

    /** How many Routers take writes. */
    public Metric working() {
        return ((NetworkTargetGroup) getNode().findChild("Targets" + Network.READ_WRITE_PORT))
                .getMetrics()
                .healthyHostCount();
    }

    private static CfnAutoScalingGroup.TagPropertyProperty tag(String key, String value) {
        return CfnAutoScalingGroup.TagPropertyProperty.builder()
                .key(key)
                .value(value)
                .propagateAtLaunch(true)
                .build();
    }
}
