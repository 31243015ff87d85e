package dev.rowgate.aws.database;

import dev.rowgate.aws.Deployment;
import dev.rowgate.aws.config.Config;
import dev.rowgate.aws.functions.FunctionCode;
import dev.rowgate.aws.functions.JavaFunction;
import dev.rowgate.lambda.Settings;
import java.util.HashMap;
import java.util.Map;
import software.amazon.awscdk.services.ec2.ISecurityGroup;
import software.amazon.awscdk.services.ec2.IVpc;
import software.amazon.awscdk.services.ec2.SubnetSelection;
import software.amazon.awscdk.services.logs.ILogGroup;

/** The subnets in which functions run, and what all of them get there. */
public record FunctionSite(FunctionCode code, Config.Functions config, IVpc vpc, SubnetSelection subnets) {
    JavaFunction.Shared in(ISecurityGroup group, ILogGroup logs, Map<String, String> variables) {
        Map<String, String> all = new HashMap<>(variables);
        all.put(Settings.SERVER_ID, Deployment.ID);
        all.put(Settings.SERVER_NAME, Deployment.NAME);
        return new JavaFunction.Shared(code, vpc, subnets, group, logs, config.memoryMb(), all);
    }
}
