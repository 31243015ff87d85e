package dev.rowgate.aws.functions;

import dev.rowgate.aws.Grants;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import software.amazon.awscdk.Annotations;
import software.amazon.awscdk.Duration;
import software.amazon.awscdk.services.ec2.ISecurityGroup;
import software.amazon.awscdk.services.ec2.IVpc;
import software.amazon.awscdk.services.ec2.SubnetSelection;
import software.amazon.awscdk.services.iam.Role;
import software.amazon.awscdk.services.iam.ServicePrincipal;
import software.amazon.awscdk.services.lambda.Alias;
import software.amazon.awscdk.services.lambda.Function;
import software.amazon.awscdk.services.lambda.SnapStartConf;
import software.amazon.awscdk.services.logs.ILogGroup;
import software.amazon.awscdk.services.secretsmanager.ISecret;
import software.constructs.Construct;

/** One function with a role of its own, which at first may only log and join the network. Callers use its alias. */
public final class JavaFunction extends Construct {
    /** What several functions have in common. */
    public record Shared(
            FunctionCode code,
            IVpc vpc,
            SubnetSelection subnets,
            ISecurityGroup securityGroup,
            ILogGroup logs,
            int memoryMb,
            Map<String, String> variables) {}

    /** @param module the folder below {@code functions/} */
    public record Entry(String module, String handler, Duration timeout, int concurrency) {}

    private final Role role;
    private final Function function;
    private final Alias alias;

    public JavaFunction(Construct scope, String id, Shared shared, Entry entry) {
        super(scope, id);
        role = Role.Builder.create(this, "Role")
                .assumedBy(new ServicePrincipal("lambda.amazonaws.com"))
                .build();
        Grants.allow(role, shared.logs().getLogGroupArn(), "logs:CreateLogStream", "logs:PutLogEvents");
        Grants.allow(
                role,
                "*",
                "ec2:CreateNetworkInterface",
                "ec2:DeleteNetworkInterface",
                "ec2:DescribeNetworkInterfaces",
                "ec2:DescribeSubnets",
                "ec2:AssignPrivateIpAddresses",
                "ec2:UnassignPrivateIpAddresses");
        Grants.excuseWildcard(
                role,
                "\\*",
                "Lambda's network interface actions and EC2's Describe actions take no narrower resource.");
        function = Function.Builder.create(this, "Function")
                .runtime(FunctionCode.RUNTIME)
                .code(shared.code().of(entry.module()))
                .layers(shared.code().layersOf(entry.module()))
                .handler(entry.handler())
                .role(role)
                .memorySize(shared.memoryMb())
                .timeout(entry.timeout())
                .reservedConcurrentExecutions(entry.concurrency())
                .snapStart(SnapStartConf.ON_PUBLISHED_VERSIONS)
                .vpc(shared.vpc())
                .vpcSubnets(shared.subnets())
                .securityGroups(List.of(shared.securityGroup()))
                .logGroup(shared.logs())
                .environment(new TreeMap<>(shared.variables()))
                .build();
        Grants.excuse(function, "L1", "Java 17 is the release on which the code is built and tested.");
        alias = function.addAlias("live");
        Annotations.of(function)
                .acknowledgeWarning("@aws-cdk/aws-lambda:snapStartRequirePublish", "The alias publishes a version.");
    }

    public Role role() {
        return role;
    }

    public Function function() {
        return function;
    }

    public Alias alias() {
        return alias;
    }

    public JavaFunction with(String variable, String value) {
        function.addEnvironment(variable, value);
        return this;
    }

    /** Lets the function read the secret, and tells it the ARN. */
    public JavaFunction reading(String variable, ISecret secret) {
        Grants.allow(role, secret.getSecretArn(), "secretsmanager:GetSecretValue");
        return with(variable, secret.getSecretArn());
    }
}
