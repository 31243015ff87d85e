package dev.rowgate.aws;

import static software.amazon.awscdk.services.cloudwatch.ComparisonOperator.GREATER_THAN_OR_EQUAL_TO_THRESHOLD;
import static software.amazon.awscdk.services.cloudwatch.ComparisonOperator.LESS_THAN_THRESHOLD;

import dev.rowgate.aws.api.Api;
import dev.rowgate.aws.api.ApiFunctions;
import dev.rowgate.aws.database.InnoDbCluster;
import dev.rowgate.aws.database.Member;
import dev.rowgate.aws.functions.JavaFunction;
import dev.rowgate.lambda.aws.Metric;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import software.amazon.awscdk.Aws;
import software.amazon.awscdk.Duration;
import software.amazon.awscdk.services.cloudwatch.Alarm;
import software.amazon.awscdk.services.cloudwatch.ComparisonOperator;
import software.amazon.awscdk.services.cloudwatch.Dashboard;
import software.amazon.awscdk.services.cloudwatch.GraphWidget;
import software.amazon.awscdk.services.cloudwatch.IMetric;
import software.amazon.awscdk.services.cloudwatch.Metric.Builder;
import software.amazon.awscdk.services.cloudwatch.MetricOptions;
import software.amazon.awscdk.services.cloudwatch.TreatMissingData;
import software.amazon.awscdk.services.cloudwatch.actions.SnsAction;
import software.amazon.awscdk.services.iam.PolicyStatement;
import software.amazon.awscdk.services.iam.ServicePrincipal;
import software.amazon.awscdk.services.sns.Topic;
import software.amazon.awscdk.services.sns.subscriptions.EmailSubscription;
import software.constructs.Construct;

/** A dashboard, and alarms that go to one topic. */
public final class Monitoring extends Construct {
    private static final MetricOptions EACH_MINUTE =
            MetricOptions.builder().period(Duration.minutes(1)).build();

    /** When an alarm goes off. */
    private record Limit(ComparisonOperator comparison, int threshold, int minutes, TreatMissingData silence) {
        static Limit below(int threshold, int minutes) {
            return new Limit(LESS_THAN_THRESHOLD, threshold, minutes, TreatMissingData.IGNORE);
        }

        static Limit atLeast(int threshold, int minutes) {
            return new Limit(GREATER_THAN_OR_EQUAL_TO_THRESHOLD, threshold, minutes, TreatMissingData.NOT_BREACHING);
        }

        Limit orSilent() {
            return new Limit(comparison, threshold, minutes, TreatMissingData.BREACHING);
        }
    }

    private final Topic topic;
    private final Dashboard dashboard;

    public Monitoring(Construct scope, String id, Optional<String> email) {
        super(scope, id);
        topic = Topic.Builder.create(this, "Alarms").enforceSsl(true).build();
        topic.addToResourcePolicy(PolicyStatement.Builder.create()
                .principals(List.of(new ServicePrincipal("cloudwatch.amazonaws.com")))
                .actions(List.of("sns:Publish"))
                .resources(List.of(topic.getTopicArn()))
                .conditions(Map.of("StringEquals", Map.of("aws:SourceAccount", Aws.ACCOUNT_ID)))
                .build());
        email.ifPresent(address -> topic.addSubscription(new EmailSubscription(address)));
        dashboard = new Dashboard(this, "Dashboard");
    }

    public Topic topic() {
        return topic;
    }

    public void watch(Api api, ApiFunctions functions) {
        IMetric errors = api.rest().metricServerError(EACH_MINUTE);
        alarm("ServerErrors", errors, Limit.atLeast(1, 3), "The API has answered with a 5xx in three minutes running.");
        dashboard.addWidgets(
                graph("Requests and 5xx", List.of(api.rest().metricCount(EACH_MINUTE), errors)),
                graph("Latency, p99", each(functions, Metric.LATENCY, "p99")),
                graph("5xx by function", each(functions, Metric.SERVER_ERRORS, "Sum")));
    }

    public void watch(InnoDbCluster cluster) {
        JavaFunction check = cluster.check();
        IMetric tolerance = metric(check, Metric.FAULT_TOLERANCE, "Minimum");
        IMetric lag = metric(check, Metric.LAG, "Maximum");
        IMetric routers = cluster.routers().working().with(EACH_MINUTE);
        alarm("NoFaultTolerance", tolerance, Limit.below(1, 5), "One more failure would stop writes.");
        alarm("NoQuorum", metric(check, Metric.QUORUM, "Minimum"), Limit.below(1, 1), "The cluster takes no writes.");
        alarm(
                "NeedsPerson",
                metric(check, Metric.NEEDS_PERSON, "Minimum"),
                Limit.atLeast(1, 3),
                "No automatic repair is safe. GET /cluster/status says why.");
        alarm("Lag", lag, Limit.atLeast(30, 5), "A member is 30 seconds behind, which would lengthen a failover.");
        alarm(
                "CheckNotRunning",
                metric(check, Metric.CHECKS, "Sum"),
                Limit.below(1, 5).orSilent(),
                "The scheduled check has not finished for five minutes, so nothing heals the cluster.");
        alarm("FewRouters", routers, Limit.below(2, 5), "Fewer than two Routers take writes.");
        alarm(
                "RotationFailed",
                cluster.rotation().function().metricErrors(EACH_MINUTE),
                Limit.atLeast(1, 1),
                "A password was not rotated, and the old one still works. The cluster's log says why.");
        List<IMetric> disks = new ArrayList<>();
        for (Member member : cluster.members()) {
            IMetric disk =
                    metric("DiskUsed", "Member", member.host(), "Maximum").build();
            disks.add(disk);
            alarm(
                    "Disk" + member.getNode().getId(),
                    disk,
                    Limit.atLeast(80, 5).orSilent(),
                    member.host() + " has used 80% of its volume, or has stopped reporting.");
        }
        dashboard.addWidgets(
                graph(
                        "Members online, failures tolerated, Routers",
                        List.of(metric(check, Metric.MEMBERS_ONLINE, "Minimum"), tolerance, routers)),
                graph("Lag", List.of(lag)),
                graph("Disk used", disks));
    }

    private void alarm(String id, IMetric metric, Limit limit, String meaning) {
        Alarm alarm = Alarm.Builder.create(this, id)
                .metric(metric)
                .comparisonOperator(limit.comparison())
                .threshold(limit.threshold())
                .evaluationPeriods(limit.minutes())
                .treatMissingData(limit.silence())
                .alarmDescription(meaning)
                .build();
        alarm.addAlarmAction(new SnsAction(topic));
        alarm.addOkAction(new SnsAction(topic));
    }

    private static List<IMetric> each(ApiFunctions functions, Metric metric, String statistic) {
        return functions.all().stream()
                .<IMetric>map(function -> of(function, metric, statistic)
                        .label(function.getNode().getId())
                        .build())
                .toList();
    }

    private static IMetric metric(JavaFunction function, Metric metric, String statistic) {
        return of(function, metric, statistic).build();
    }

    private static Builder of(JavaFunction function, Metric metric, String statistic) {
        return metric(metric.label(), Metric.FUNCTION, function.function().getFunctionName(), statistic);
    }

    private static Builder metric(String name, String dimension, String value, String statistic) {
        return Builder.create()
                .namespace(Metric.NAMESPACE)
                .metricName(name)
                .dimensionsMap(Map.of(Metric.DEPLOYMENT, Deployment.NAME, dimension, value))
                .statistic(statistic)
                .period(Duration.minutes(1));
    }

    private static GraphWidget graph(String title, List<IMetric> metrics) {
        return GraphWidget.Builder.create().title(title).left(metrics).width(8).build();
    }
}
