package dev.rowgate.aws.database;

import dev.rowgate.aws.Deployment;
import dev.rowgate.aws.config.Backend;
import dev.rowgate.aws.config.Config;
import dev.rowgate.aws.functions.FunctionCode;
import dev.rowgate.aws.functions.JavaFunction;
import dev.rowgate.lambda.Settings;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import software.amazon.awscdk.Annotations;
import software.amazon.awscdk.CustomResource;
import software.amazon.awscdk.Fn;
import software.amazon.awscdk.services.ec2.CfnSecurityGroupIngress;
import software.amazon.awscdk.services.ec2.IVpc;
import software.amazon.awscdk.services.ec2.SecurityGroup;
import software.amazon.awscdk.services.ec2.Subnet;
import software.amazon.awscdk.services.ec2.SubnetSelection;
import software.amazon.awscdk.services.ec2.Vpc;
import software.amazon.awscdk.services.ec2.VpcAttributes;
import software.amazon.awscdk.services.logs.ILogGroup;
import software.amazon.awscdk.services.secretsmanager.ISecret;
import software.amazon.awscdk.services.secretsmanager.Secret;
import software.constructs.Construct;
import software.constructs.IDependable;

/** A MySQL, RDS or Aurora that the operator runs. Rowgate adds its own schema to it, and nothing else. */
public final class ExistingDatabase extends Construct implements Database {
    private final Backend.Existing server;
    private final FunctionSite site;
    private final SecurityGroup functions;
    private final ISecret account;
    private final CustomResource installation;

    public ExistingDatabase(
            Construct scope,
            String id,
            Backend.Existing server,
            Config.Functions config,
            FunctionCode code,
            ISecret firstPassword) {
        super(scope, id);
        this.server = server;
        Annotations.of(this).acknowledgeWarning("@aws-cdk/aws-ec2:noSubnetRouteTableId", "No route table is read.");
        IVpc vpc = Vpc.fromVpcAttributes(
                this,
                "Vpc",
                VpcAttributes.builder()
                        .vpcId(server.vpcId())
                        .availabilityZones(List.of(Fn.select(0, Fn.getAzs())))
                        .build());
        SubnetSelection subnets = SubnetSelection.builder()
                .subnets(server.subnetIds().stream()
                        .distinct()
                        .map(subnet -> Subnet.fromSubnetId(this, subnet, subnet))
                        .toList())
                .build();
        site = new FunctionSite(code, config, vpc, subnets);
        functions = Network.functionGroup(
                this,
                vpc,
                Stream.concat(Stream.of(server.port()), config.dsnPorts().stream())
                        .toList());
        account = Secret.fromSecretCompleteArn(this, "Account", server.secretArn());
        JavaFunction.Shared home = site.in(functions, Deployment.logGroup(this, "Logs"), address());
        installation = new Setup(this, home, config.database(), account, firstPassword).installation(Map.of());
        server.securityGroupId()
                .ifPresent(group -> installation
                        .getNode()
                        .addDependency(CfnSecurityGroupIngress.Builder.create(this, "Access")
                                .groupId(group)
                                .sourceSecurityGroupId(functions.getSecurityGroupId())
                                .ipProtocol("tcp")
                                .fromPort(server.port())
                                .toPort(server.port())
                                .description("Rowgate")
                                .build()));
    }

    @Override
    public Map<String, String> address() {
        return Map.of(Settings.DB_HOST, server.host(), Settings.DB_PORT, Integer.toString(server.port()));
    }

    @Override
    public ISecret dataAccount() {
        return account;
    }

    @Override
    public JavaFunction.Shared home(boolean administers, ILogGroup logs, Map<String, String> variables) {
        return site.in(functions, logs, variables);
    }

    /** It needs nothing in order to say that there is no cluster. */
    @Override
    public void administerFrom(JavaFunction function) {}

    @Override
    public IDependable ready() {
        return installation;
    }
}
