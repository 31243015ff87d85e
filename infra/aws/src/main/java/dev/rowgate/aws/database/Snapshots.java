package dev.rowgate.aws.database;

import dev.rowgate.aws.Deployment;
import dev.rowgate.aws.Grants;
import dev.rowgate.lambda.aws.AwsSettings;
import java.util.List;
import software.amazon.awscdk.CfnTag;
import software.amazon.awscdk.services.dlm.CfnLifecyclePolicy;
import software.amazon.awscdk.services.iam.ManagedPolicy;
import software.amazon.awscdk.services.iam.Role;
import software.amazon.awscdk.services.iam.ServicePrincipal;
import software.constructs.Construct;

/** A daily snapshot of every member's volume. Those that exist stay when the stack is deleted. */
public final class Snapshots extends Construct {
    public Snapshots(Construct scope, String id, int days) {
        super(scope, id);
        Role role = Role.Builder.create(this, "Role")
                .assumedBy(new ServicePrincipal("dlm.amazonaws.com"))
                .managedPolicies(List.of(
                        ManagedPolicy.fromAwsManagedPolicyName("service-role/AWSDataLifecycleManagerServiceRole")))
                .build();
        Grants.excuse(role, "IAM4", "Only Data Lifecycle Manager assumes this role, with the policy made for it.");
        CfnLifecyclePolicy.Builder.create(this, "Policy")
                .description("Daily snapshots of Rowgate members")
                .state("ENABLED")
                .executionRoleArn(role.getRoleArn())
                .policyDetails(CfnLifecyclePolicy.PolicyDetailsProperty.builder()
                        .resourceTypes(List.of("VOLUME"))
                        .targetTags(List.of(CfnTag.builder()
                                .key(AwsSettings.DEPLOYMENT_TAG)
                                .value(Deployment.ID)
                                .build()))
                        .schedules(List.of(CfnLifecyclePolicy.ScheduleProperty.builder()
                                .name("Daily")
                                .copyTags(true)
                                .createRule(CfnLifecyclePolicy.CreateRuleProperty.builder()
                                        .interval(24)
                                        .intervalUnit("HOURS")
                                        .times(List.of("03:00"))
                                        .build())
                                .retainRule(CfnLifecyclePolicy.RetainRuleProperty.builder()
                                        .count(days)
                                        .build())
                                .build()))
                        .build())
                .build();
    }
}
