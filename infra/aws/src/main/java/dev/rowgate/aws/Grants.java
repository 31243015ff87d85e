package dev.rowgate.aws;

import io.github.cdklabs.cdknag.NagPackSuppression;
import io.github.cdklabs.cdknag.NagSuppressions;
import io.github.cdklabs.cdknag.RegexAppliesTo;
import java.util.List;
import java.util.Map;
import software.amazon.awscdk.Acknowledgment;
import software.amazon.awscdk.Validations;
import software.amazon.awscdk.services.iam.IRole;
import software.amazon.awscdk.services.iam.PolicyStatement;
import software.constructs.IConstruct;

/** Permissions, each named action by action, and the reasons for what the checkers would question. */
public final class Grants {
    private Grants() {}

    public static void allow(IRole role, String resource, String... actions) {
        allowIf(role, resource, Map.of(), actions);
    }

    /** Only where each of the request's keys has the given value. */
    public static void allowIf(IRole role, String resource, Map<String, String> keys, String... actions) {
        role.addToPrincipalPolicy(PolicyStatement.Builder.create()
                .actions(List.of(actions))
                .resources(List.of(resource))
                .conditions(keys.isEmpty() ? Map.of() : Map.of("StringEquals", keys))
                .build());
    }

    /** Excuses a construct and its children from one AwsSolutions rule. */
    public static void excuse(IConstruct construct, String rule, String reason) {
        suppress(construct, NagPackSuppression.builder().id("AwsSolutions-" + rule), reason);
    }

    /** Excuses only those wildcards in a construct's policies whose resource matches the pattern. */
    public static void excuseWildcard(IConstruct construct, String pattern, String reason) {
        RegexAppliesTo resources =
                RegexAppliesTo.builder().regex("/^Resource::" + pattern + "$/").build();
        suppress(construct, NagPackSuppression.builder().id("AwsSolutions-IAM5").appliesTo(List.of(resources)), reason);
    }

    /** For a finding of the CDK's CloudFormation validator that is mistaken. */
    public static void overrule(IConstruct construct, String rule, String reason) {
        Validations.of(construct)
                .acknowledge(Acknowledgment.builder()
                        .id("CloudFormation-Validate::" + rule)
                        .reason(reason)
                        .build());
    }

    private static void suppress(IConstruct construct, NagPackSuppression.Builder rule, String reason) {
        NagSuppressions.addResourceSuppressions(
                construct, List.of(rule.reason(reason).build()), true);
    }
}
