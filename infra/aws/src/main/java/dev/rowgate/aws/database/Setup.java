package dev.rowgate.aws.database;

import dev.rowgate.aws.Grants;
import dev.rowgate.aws.functions.JavaFunction;
import dev.rowgate.lambda.Settings;
import dev.rowgate.lambda.aws.AwsSettings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import software.amazon.awscdk.CustomResource;
import software.amazon.awscdk.Duration;
import software.amazon.awscdk.customresources.Provider;
import software.amazon.awscdk.services.secretsmanager.ISecret;
import software.constructs.Construct;

/** The function behind the stack's custom resources. */
final class Setup extends Construct {
    private final JavaFunction function;
    private final Provider provider;

    Setup(Construct scope, JavaFunction.Shared home, String database, ISecret dataAccount, ISecret firstPassword) {
        super(scope, "Setup");
        function = new JavaFunction(this, "Handler", home, task("aws.SetupFunction"))
                .with(Settings.DATABASE, database)
                .reading(AwsSettings.DATA_SECRET, dataAccount)
                .reading(AwsSettings.FIRST_USER_SECRET, firstPassword);
        provider = Provider.Builder.create(this, "Provider")
                .onEventHandler(function.alias())
                .isCompleteHandler(function.alias())
                .queryInterval(Duration.seconds(10))
                .totalTimeout(Duration.minutes(55))
                .logGroup(home.logs())
                .build();
        String reason = "The CDK's provider framework makes this, and it only relays events to the setup function.";
        for (String rule : List.of("IAM4", "IAM5", "L1", "SF1", "SF2")) {
            Grants.excuse(provider, rule, reason);
        }
    }

    /** One of the cluster function's handlers that no request calls. */
    static JavaFunction.Entry task(String handler) {
        return new JavaFunction.Entry("cluster", "dev.rowgate.clusterfunction." + handler, Duration.minutes(14), 3);
    }

    JavaFunction function() {
        return function;
    }

    /** Runs again with each new version of the code, which may bring migrations. */
    CustomResource installation(Map<String, Object> properties) {
        Map<String, Object> all = new HashMap<>(properties);
        all.put("Version", function.alias().getVersion().getVersion());
        return resource("Installation", all);
    }

    CustomResource resource(String kind, Map<String, Object> properties) {
        return CustomResource.Builder.create(this, kind)
                .resourceType("Custom::Rowgate" + kind)
                .serviceToken(provider.getServiceToken())
                .properties(new TreeMap<>(properties))
                .build();
    }
}
