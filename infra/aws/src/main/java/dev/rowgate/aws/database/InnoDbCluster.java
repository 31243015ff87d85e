package dev.rowgate.aws.database;

import dev.rowgate.aws.Deployment;
import dev.rowgate.aws.Grants;
import dev.rowgate.aws.Secrets;
import dev.rowgate.aws.config.Backend;
import dev.rowgate.aws.config.Config;
import dev.rowgate.aws.functions.FunctionCode;
import dev.rowgate.aws.functions.JavaFunction;
import dev.rowgate.lambda.Settings;
import dev.rowgate.lambda.aws.AwsSettings;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import software.amazon.awscdk.CustomResource;
import software.amazon.awscdk.Duration;
import software.amazon.awscdk.RemovalPolicy;
import software.amazon.awscdk.services.dynamodb.Attribute;
import software.amazon.awscdk.services.dynamodb.AttributeType;
import software.amazon.awscdk.services.dynamodb.BillingMode;
import software.amazon.awscdk.services.dynamodb.PointInTimeRecoverySpecification;
import software.amazon.awscdk.services.dynamodb.Table;
import software.amazon.awscdk.services.events.Rule;
import software.amazon.awscdk.services.events.Schedule;
import software.amazon.awscdk.services.events.targets.LambdaFunction;
import software.amazon.awscdk.services.lambda.EventInvokeConfigOptions;
import software.amazon.awscdk.services.logs.ILogGroup;
import software.amazon.awscdk.services.route53.PrivateHostedZone;
import software.amazon.awscdk.services.secretsmanager.ISecret;
import software.amazon.awscdk.services.secretsmanager.RotationSchedule;
import software.constructs.Construct;
import software.constructs.DependencyGroup;
import software.constructs.IDependable;

/** Members, Routers, and the functions that form the cluster, heal it and rotate its passwords. */
public final class InnoDbCluster extends Construct implements Database {
    /** What the cluster takes from the rest of the stack. */
    public record Props(
            Backend.Cluster cluster, Config.Functions functions, FunctionCode code, Boot boot, ISecret firstPassword) {}

    private final Network network;
    private final FunctionSite site;
    private final ISecret administrator;
    private final ISecret dataAccount;
    private final ISecret routerAccount;
    private final Table journal;
    private final List<Member> members;
    private final Routers routers;
    private final JavaFunction worker;
    private final JavaFunction check;
    private final JavaFunction rotation;
    private final CustomResource installation;

    public InnoDbCluster(Construct scope, String id, Props props) {
        super(scope, id);
        Backend.Cluster cluster = props.cluster();
        network = new Network(
                this, "Network", cluster.natGateways(), props.functions().dsnPorts());
        site = new FunctionSite(props.code(), props.functions(), network.vpc, Network.PRIVATE);
        administrator = Secrets.account(this, "Administrator", "rowgate_admin");
        dataAccount = Secrets.account(this, "DataAccount", "rowgate");
        routerAccount = Secrets.account(this, "RouterAccount", "rowgate_router");
        journal = journal();
        members = members(cluster, props.boot());
        new Snapshots(this, "Snapshots", cluster.storage().snapshotDays());

        JavaFunction.Shared home = home(true, Deployment.logGroup(this, "Logs"), Map.of());
        Setup setup = new Setup(this, home, props.functions().database(), dataAccount, props.firstPassword());
        admit(setup.function()).reading(AwsSettings.ROUTER_SECRET, routerAccount);
        guardMembers(setup, cluster.storage());
        List<String> addresses = members.stream().map(Member::address).toList();
        installation = setup.installation(
                Map.of("Members", addresses, "MaxConnections", props.functions().maxConnections()));
        members.forEach(member -> installation.getNode().addDependency(member));

        routers = new Routers(
                this,
                "Routers",
                network,
                props.boot(),
                new Routers.Props(
                        cluster.router(),
                        cluster.routerCount(),
                        props.functions().maxConnections(),
                        addresses.subList(0, 3),
                        routerAccount));
        routers.instances().getNode().addDependency(installation);

        worker = admit(new JavaFunction(this, "Worker", home, Setup.task("WorkerFunction")));
        check = new JavaFunction(
                this,
                "Check",
                home,
                new JavaFunction.Entry(
                        "cluster", "dev.rowgate.clusterfunction.aws.MeasuredCheck", Duration.seconds(55), 2));
        administerFrom(check);
        scheduleCheck();
        rotation = admit(new JavaFunction(this, "Rotation", home, Setup.task("aws.RotationFunction")))
                .with(AwsSettings.ROUTER_SECRET, routerAccount.getSecretArn());
        List.of(administrator, dataAccount, routerAccount).forEach(secret -> rotate(secret, cluster.rotationDays()));
    }

    @Override
    public Map<String, String> address() {
        return Map.of(
                Settings.DB_HOST,
                routers.host(),
                Settings.DB_PORT,
                Integer.toString(Network.READ_WRITE_PORT),
                Settings.DB_READ_PORT,
                Integer.toString(Network.READ_ONLY_PORT));
    }

    @Override
    public ISecret dataAccount() {
        return dataAccount;
    }

    @Override
    public JavaFunction.Shared home(boolean administers, ILogGroup logs, Map<String, String> variables) {
        return site.in(administers ? network.clusterFunctions : network.dataFunctions, logs, variables);
    }

    @Override
    public void administerFrom(JavaFunction function) {
        admit(function).with(AwsSettings.WORKER, worker.alias().getFunctionArn());
        Grants.allow(function.role(), worker.alias().getFunctionArn(), "lambda:InvokeFunction");
    }

    @Override
    public IDependable ready() {
        return new DependencyGroup(installation, routers.instances());
    }

    public List<Member> members() {
        return members;
    }

    public Routers routers() {
        return routers;
    }

    public JavaFunction check() {
        return check;
    }

    public JavaFunction rotation() {
        return rotation;
    }

    /** Gives a function the administrator's account, the journal, and EC2's word on the members. */
    private JavaFunction admit(JavaFunction function) {
        Grants.allow(
                function.role(),
                journal.getTableArn(),
                "dynamodb:GetItem",
                "dynamodb:PutItem",
                "dynamodb:DeleteItem",
                "dynamodb:Query");
        Grants.allow(function.role(), "*", "ec2:DescribeInstances");
        return function.reading(AwsSettings.CLUSTER_SECRET, administrator)
                .with(AwsSettings.JOURNAL_TABLE, journal.getTableName());
    }

    private Table journal() {
        return Table.Builder.create(this, "Journal")
                .partitionKey(textAttribute("cluster"))
                .sortKey(textAttribute("key"))
                .billingMode(BillingMode.PAY_PER_REQUEST)
                .pointInTimeRecoverySpecification(PointInTimeRecoverySpecification.builder()
                        .pointInTimeRecoveryEnabled(true)
                        .build())
                .removalPolicy(RemovalPolicy.RETAIN)
                .build();
    }

    private List<Member> members(Backend.Cluster cluster, Boot boot) {
        PrivateHostedZone zone = PrivateHostedZone.Builder.create(this, "Names")
                .vpc(network.vpc)
                .zoneName("rowgate.internal")
                .build();
        Member.Shared shared = new Member.Shared(network, zone, boot, administrator, cluster.storage());
        return IntStream.rangeClosed(1, cluster.members().size())
                .mapToObj(number -> new Member(this, number, cluster.members().get(number - 1), shared))
                .toList();
    }

    /** CloudFormation would change all members at once, so it must get past this resource before it touches any. */
    private void guardMembers(Setup setup, Backend.Storage storage) {
        Map<String, String> fingerprints = new TreeMap<>();
        members.forEach(member -> fingerprints.put(member.address(), member.fingerprint()));
        CustomResource guard = setup.resource(
                "MemberGuard",
                Map.of(
                        "Members",
                        fingerprints,
                        "Origin",
                        storage.restoreSnapshot().orElse("blank")));
        guard.getNode().addDependency(network);
        members.forEach(member -> member.getNode().addDependency(guard));
    }

    private void scheduleCheck() {
        // A late or repeated check is of no use: the next one is a minute away.
        check.alias()
                .configureAsyncInvoke(EventInvokeConfigOptions.builder()
                        .retryAttempts(0)
                        .maxEventAge(Duration.minutes(1))
                        .build());
        Rule.Builder.create(this, "EveryMinute")
                .schedule(Schedule.rate(Duration.minutes(1)))
                .targets(List.of(new LambdaFunction(check.alias())))
                .build()
                .getNode()
                .addDependency(installation);
    }

    private void rotate(ISecret secret, int days) {
        RotationSchedule.Builder.create(this, secret.getNode().getId() + "Rotation")
                .secret(secret)
                .rotationLambda(rotation.alias())
                .automaticallyAfter(Duration.days(days))
                .rotateImmediatelyOnUpdate(false)
                .build()
                .getNode()
                .addDependency(installation);
    }

    private static Attribute textAttribute(String name) {
        return Attribute.builder().name(name).type(AttributeType.STRING).build();
    }
}
