package dev.rowgate.aws.database;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import dev.rowgate.aws.Deployment;
import dev.rowgate.aws.Grants;
import dev.rowgate.aws.config.Backend;
import dev.rowgate.core.identity.Crypto;
import dev.rowgate.lambda.aws.AwsSettings;
import dev.rowgate.lambda.aws.Metric;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import software.amazon.awscdk.ArnComponents;
import software.amazon.awscdk.CfnCreationPolicy;
import software.amazon.awscdk.CfnResourceSignal;
import software.amazon.awscdk.CfnTag;
import software.amazon.awscdk.Duration;
import software.amazon.awscdk.Fn;
import software.amazon.awscdk.RemovalPolicy;
import software.amazon.awscdk.Stack;
import software.amazon.awscdk.services.ec2.CfnInstance;
import software.amazon.awscdk.services.ec2.CfnLaunchTemplate;
import software.amazon.awscdk.services.ec2.CfnVolume;
import software.amazon.awscdk.services.ec2.ISubnet;
import software.amazon.awscdk.services.iam.CfnInstanceProfile;
import software.amazon.awscdk.services.iam.Role;
import software.amazon.awscdk.services.route53.ARecord;
import software.amazon.awscdk.services.route53.IHostedZone;
import software.amazon.awscdk.services.route53.RecordTarget;
import software.amazon.awscdk.services.secretsmanager.ISecret;
import software.constructs.Construct;

/** One MySQL server: a name and a volume that last, and an instance that can be replaced. */
public final class Member extends Construct {
    /** What the members of one cluster have in common. */
    public record Shared(
            Network network, IHostedZone zone, Boot boot, ISecret administrator, Backend.Storage storage) {}

    private static final ObjectMapper SORTED =
            new ObjectMapper().enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS);

    private final String host;
    private final String fingerprint;

    public Member(Construct scope, int number, Backend.Machine machine, Shared shared) {
        super(scope, "Member" + number);
        host = "db-" + number + "." + shared.zone().getZoneName();
        List<ISubnet> subnets = shared.network().vpc.getPrivateSubnets();
        ISubnet subnet = subnets.get((number - 1) % subnets.size());
        List<CfnTag> tags = List.of(
                tag("Name", Deployment.NAME + " db-" + number),
                tag(AwsSettings.DEPLOYMENT_TAG, Deployment.ID),
                tag(AwsSettings.MEMBER_TAG, address()));

        // The boot script attaches it. CloudFormation would try to while the old instance still has it.
        CfnVolume volume = CfnVolume.Builder.create(this, "Data")
                .availabilityZone(subnet.getAvailabilityZone())
                .size(shared.storage().volumeGb())
                .volumeType("gp3")
                .encrypted(true)
                .tags(tags)
                .build();
        shared.storage().restoreSnapshot().filter(any -> number == 1).ifPresent(volume::setSnapshotId);
        volume.applyRemovalPolicy(RemovalPolicy.RETAIN);

        Role role = shared.boot().role(this, shared.administrator());
        allowOwnVolume(role, volume);
        CfnInstance instance = CfnInstance.Builder.create(this, "Instance")
                .instanceType(machine.instanceType())
                .subnetId(subnet.getSubnetId())
                .securityGroupIds(List.of(shared.network().members.getSecurityGroupId()))
                .iamInstanceProfile(CfnInstanceProfile.Builder.create(this, "Profile")
                        .roles(List.of(role.getRoleName()))
                        .build()
                        .getRef())
                .monitoring(true)
                .tags(tags)
                .build();
        String userData = shared.boot()
                .userData(
                        "member.sh",
                        machine,
                        shared.administrator(),
                        Map.of(
                                "RESOURCE", instance.getLogicalId(),
                                "VOLUME_ID", volume.getRef(),
                                "SERVER_ID", Integer.toString(number),
                                "REPORT_HOST", host));
        CfnLaunchTemplate launch = Boot.template(this, Boot.launch(machine).userData(Fn.base64(userData)));
        instance.setLaunchTemplate(CfnInstance.LaunchTemplateSpecificationProperty.builder()
                .launchTemplateId(launch.getRef())
                .version(launch.getAttrLatestVersionNumber())
                .build());
        instance.getCfnOptions()
                .setCreationPolicy(CfnCreationPolicy.builder()
                        .resourceSignal(
                                CfnResourceSignal.builder().timeout("PT45M").build())
                        .build());
        instance.getNode().addDependency(role, subnet.getInternetConnectivityEstablished());
        Grants.excuse(
                instance, "EC29", "The instance is meant to be replaceable. Its data volume is what is retained.");

        ARecord name = ARecord.Builder.create(this, "Name")
                .zone(shared.zone())
                .recordName("db-" + number)
                .target(RecordTarget.fromIpAddresses(instance.getAttrPrivateIp()))
                .ttl(Duration.seconds(10))
                .build();
        Grants.overrule(name, "E3023", "The validator takes the instance's logical id for its PrivateIp.");
        fingerprint = digest(List.of(machine.instanceType(), subnet.getSubnetId(), launch.getLaunchTemplateData()));
    }

    public String host() {
        return host;
    }

    public String address() {
        return host + ":" + Network.MYSQL_PORT;
    }

    /** Changes whenever a deployment would restart or replace the instance. */
    String fingerprint() {
        return fingerprint;
    }

    /** An instance can take its own member's volume from its predecessor, and can touch no other member. */
    private void allowOwnVolume(Role role, CfnVolume volume) {
        Map<String, String> sameMember = Map.of(
                "aws:ResourceTag/" + AwsSettings.DEPLOYMENT_TAG,
                Deployment.ID,
                "aws:ResourceTag/" + AwsSettings.MEMBER_TAG,
                address());
        Grants.allow(role, arn("volume", volume.getRef()), "ec2:AttachVolume", "ec2:DetachVolume", "ec2:CreateTags");
        Grants.allowIf(
                role, arn("instance", "*"), sameMember, "ec2:AttachVolume", "ec2:DetachVolume", "ec2:StopInstances");
        Grants.allow(role, "*", "ec2:DescribeVolumes", "ec2:DescribeInstances");
        Grants.allowIf(role, "*", Map.of("cloudwatch:namespace", Metric.NAMESPACE), "cloudwatch:PutMetricData");
        Grants.excuseWildcard(role, ".*:instance\\/\\*", "A condition limits it to instances with this member's tags.");
    }

    /** Of the values as the template will spell them, so that it does not depend on the member's own resources. */
    private String digest(List<Object> values) {
        Object spelt = Stack.of(this).resolve(values);
        try {
            return HexFormat.of().formatHex(Crypto.sha256(SORTED.writeValueAsBytes(spelt)));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String arn(String kind, String name) {
        return Stack.of(this)
                .formatArn(ArnComponents.builder()
                        .service("ec2")
                        .resource(kind)
                        .resourceName(name)
                        .build());
    }

    private static CfnTag tag(String key, String value) {
        return CfnTag.builder().key(key).value(value).build();
    }
}
