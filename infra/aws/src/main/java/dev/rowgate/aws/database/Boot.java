package dev.rowgate.aws.database;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.rowgate.aws.Deployment;
import dev.rowgate.aws.Grants;
import dev.rowgate.aws.config.Backend;
import dev.rowgate.cluster.MemberSettings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import software.amazon.awscdk.Aws;
import software.amazon.awscdk.services.ec2.CfnLaunchTemplate;
import software.amazon.awscdk.services.ec2.InstanceArchitecture;
import software.amazon.awscdk.services.ec2.InstanceType;
import software.amazon.awscdk.services.iam.Role;
import software.amazon.awscdk.services.iam.ServicePrincipal;
import software.amazon.awscdk.services.s3.assets.Asset;
import software.amazon.awscdk.services.secretsmanager.ISecret;
import software.amazon.awscdk.services.ssm.StringParameter;
import software.constructs.Construct;

/**
 * How an instance starts. Its user data names a parameter, and the parameter names the scripts. A new script therefore
 * reaches only instances that are launched later, and never makes CloudFormation touch a running one.
 */
public final class Boot extends Construct {
    private static final List<String> SCRIPTS = List.of("common.sh", "member.sh", "disk.sh", "router.sh");

    private final Asset scripts;
    private final StringParameter location;

    /** {@code folder} is where the scripts are gathered. */
    public Boot(Construct scope, String id, Path folder) {
        super(scope, id);
        try {
            Files.createDirectories(folder);
            for (String script : SCRIPTS) {
                Files.writeString(folder.resolve(script), resource(script));
            }
            Files.writeString(folder.resolve("member.cnf"), MemberSettings.optionFile("@SERVER_ID@", "@REPORT_HOST@"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        scripts = Asset.Builder.create(this, "Scripts").path(folder.toString()).build();
        location = StringParameter.Builder.create(this, "Location")
                .stringValue(scripts.getS3ObjectUrl())
                .build();
    }

    /** A role with which an instance can boot, read one account, and be reached by Session Manager. */
    Role role(Construct scope, ISecret account) {
        Role role = Role.Builder.create(scope, "Role")
                .assumedBy(new ServicePrincipal("ec2.amazonaws.com"))
                .build();
        Grants.allow(role, location.getParameterArn(), "ssm:GetParameter");
        Grants.allow(role, scripts.getBucket().arnForObjects(scripts.getS3ObjectKey()), "s3:GetObject");
        Grants.allow(role, account.getSecretArn(), "secretsmanager:GetSecretValue");
        Grants.allow(role, Aws.STACK_ID, "cloudformation:SignalResource");
        Grants.allow(
                role,
                "*",
                "ssm:UpdateInstanceInformation",
                "ssmmessages:CreateControlChannel",
                "ssmmessages:CreateDataChannel",
                "ssmmessages:OpenControlChannel",
                "ssmmessages:OpenDataChannel");
        Grants.excuseWildcard(
                role, "\\*", "Session Manager, Describe actions and PutMetricData take no narrower resource.");
        return role;
    }

    String userData(String script, Backend.Machine machine, ISecret account, Map<String, String> own) {
        Map<String, String> settings = new TreeMap<>(own);
        settings.putAll(Map.of(
                "AWS_DEFAULT_REGION",
                Aws.REGION,
                "STACK_ID",
                Aws.STACK_ID,
                "STACK_NAME",
                Deployment.NAME,
                "SCRIPTS",
                location.getParameterName(),
                "SCRIPT",
                script,
                "SECRET_ARN",
                account.getSecretArn(),
                "MYSQL_SERIES",
                machine.mysqlSeries(),
                "REVISION",
                Integer.toString(machine.revision())));
        String lines = settings.entrySet().stream()
                .map(setting -> setting.getKey() + "=" + setting.getValue())
                .collect(Collectors.joining("\n"));
        return resource("user-data.sh").replace("@SETTINGS@", lines);
    }

    /** EC2 resolves this name once, at launch. CloudFormation never sees the image, so a newer one replaces nothing. */
    private static String image(Backend.Machine machine) {
        boolean arm = new InstanceType(machine.instanceType()).getArchitecture() == InstanceArchitecture.ARM_64;
        return machine.image()
                .orElse("resolve:ssm:/aws/service/ami-amazon-linux-latest/al2023-ami-kernel-default-"
                        + (arm ? "arm64" : "x86_64"));
    }

    static CfnLaunchTemplate template(Construct scope, CfnLaunchTemplate.LaunchTemplateDataProperty.Builder data) {
        CfnLaunchTemplate template = CfnLaunchTemplate.Builder.create(scope, "Launch")
                .launchTemplateData(data.build())
                .build();
        Grants.overrule(template, "E1152", "EC2 also takes resolve:ssm: and a parameter as a launch template's image.");
        return template;
    }

    /** Spelt out, so that no new default of the CDK's can change a running instance. */
    static CfnLaunchTemplate.LaunchTemplateDataProperty.Builder launch(Backend.Machine machine) {
        return CfnLaunchTemplate.LaunchTemplateDataProperty.builder()
                .imageId(image(machine))
                .metadataOptions(CfnLaunchTemplate.MetadataOptionsProperty.builder()
                        .httpTokens("required")
                        .httpPutResponseHopLimit(1)
                        .build())
                .blockDeviceMappings(List.of(CfnLaunchTemplate.BlockDeviceMappingProperty.builder()
                        .deviceName("/dev/xvda")
                        .ebs(CfnLaunchTemplate.EbsProperty.builder()
                                .encrypted(true)
                                .volumeType("gp3")
                                .volumeSize(20)
                                .build())
                        .build()));
    }

    private static String resource(String name) {
        try (InputStream text = requireNonNull(Boot.class.getResourceAsStream("/dev/rowgate/aws/boot/" + name))) {
            return new String(text.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
