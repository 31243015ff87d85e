package dev.rowgate.aws;

import dev.rowgate.aws.api.Api;
import dev.rowgate.aws.api.ApiFunctions;
import dev.rowgate.aws.config.Backend;
import dev.rowgate.aws.config.Config;
import dev.rowgate.aws.database.Boot;
import dev.rowgate.aws.database.Database;
import dev.rowgate.aws.database.ExistingDatabase;
import dev.rowgate.aws.database.InnoDbCluster;
import dev.rowgate.aws.functions.FunctionCode;
import dev.rowgate.aws.functions.Packages;
import software.amazon.awscdk.CfnOutput;
import software.amazon.awscdk.Stack;
import software.amazon.awscdk.services.secretsmanager.ISecret;
import software.constructs.Construct;

/** The whole system. It names no account or region, so synthesis looks nothing up. */
public final class RowgateStack extends Stack {
    public RowgateStack(Construct scope, Config config, Packages packages) {
        super(scope, config.stackName());
        FunctionCode code = new FunctionCode(this, "Layers", packages);
        ISecret firstPassword = Secrets.text(
                this,
                "FirstPassword",
                "The password of Rowgate's user admin",
                "It is a person's password, which they change through the API.");
        Monitoring monitoring = new Monitoring(this, "Monitoring", config.alarmEmail());

        Database database;
        if (config.backend() instanceof Backend.Cluster wanted) {
            Boot boot = new Boot(this, "Boot", packages.folder("boot"));
            InnoDbCluster cluster = new InnoDbCluster(
                    this, "Cluster", new InnoDbCluster.Props(wanted, config.functions(), code, boot, firstPassword));
            monitoring.watch(cluster);
            database = cluster;
        } else {
            database = new ExistingDatabase(
                    this, "Database", (Backend.Existing) config.backend(), config.functions(), code, firstPassword);
        }
        ApiFunctions functions = new ApiFunctions(this, "Functions", config.functions(), database, firstPassword);
        Api api = new Api(this, "Api", config.gateway(), functions);
        monitoring.watch(api, functions);

        output("Url", "Where the API answers", api.url());
        output(
                "FirstPasswordCommand",
                "Prints the password of the user admin",
                "aws secretsmanager get-secret-value --region " + getRegion() + " --secret-id "
                        + firstPassword.getSecretArn() + " --query SecretString --output text");
        output("AlarmTopic", "Where alarms go", monitoring.topic().getTopicArn());
    }

    private void output(String id, String description, String value) {
        CfnOutput.Builder.create(this, id).description(description).value(value).build();
    }
}
