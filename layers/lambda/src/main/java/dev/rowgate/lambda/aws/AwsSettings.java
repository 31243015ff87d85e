package dev.rowgate.lambda.aws;

/** The names on which the stack and the deployed functions agree. A secret's variable holds its ARN. */
public final class AwsSettings {
    public static final String FUNCTION_CLASS = "ROWGATE_FUNCTION_CLASS";
    public static final String CORS_ORIGINS = "ROWGATE_CORS_ORIGINS";
    public static final String DATA_SECRET = "ROWGATE_DATA_SECRET_ARN";
    public static final String SIGNING_SECRET = "ROWGATE_SIGNING_SECRET_ARN";
    public static final String FIRST_USER_SECRET = "ROWGATE_FIRST_USER_SECRET_ARN";

    // Only the cluster function has these.
    public static final String CLUSTER_SECRET = "ROWGATE_CLUSTER_SECRET_ARN";
    public static final String ROUTER_SECRET = "ROWGATE_ROUTER_SECRET_ARN";
    public static final String JOURNAL_TABLE = "ROWGATE_JOURNAL_TABLE";
    public static final String WORKER = "ROWGATE_WORKER_ARN";

    /** On each member's instance and volume, with the server id as its value. */
    public static final String DEPLOYMENT_TAG = "rowgate:deployment";

    /** On each member's instance and volume, with {@code host:port} as its value. */
    public static final String MEMBER_TAG = "rowgate:member";

    /** A Router reads its password only when it starts, so each is replaced at this age. */
    public static final int ROUTER_LIFETIME_DAYS = 7;

    private AwsSettings() {}
}
