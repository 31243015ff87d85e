package dev.rowgate.aws;

import software.amazon.awscdk.Aws;
import software.amazon.awscdk.Fn;
import software.amazon.awscdk.RemovalPolicy;
import software.amazon.awscdk.services.logs.LogGroup;
import software.amazon.awscdk.services.logs.RetentionDays;
import software.constructs.Construct;

/** What every part of one deployment has in common. */
public final class Deployment {
    /** The UUID that ends the stack's id. It is the API's server id, and the tag by which members are found. */
    public static final String ID = Fn.select(2, Fn.split("/", Aws.STACK_ID));

    public static final String NAME = Aws.STACK_NAME;

    private Deployment() {}

    /** Logs outlive the stack, since they are what explains a failed deployment. */
    public static LogGroup logGroup(Construct scope, String id) {
        return LogGroup.Builder.create(scope, id)
                .retention(RetentionDays.THREE_MONTHS)
                .removalPolicy(RemovalPolicy.RETAIN)
                .build();
    }
}
