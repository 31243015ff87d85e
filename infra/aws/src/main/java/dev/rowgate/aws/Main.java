package dev.rowgate.aws;

import dev.rowgate.aws.config.Config;
import dev.rowgate.aws.functions.Packages;
import java.nio.file.Path;
import java.util.Map;
import software.amazon.awscdk.App;

/** The CDK app. Its one argument is the root of the repository, already built. */
public final class Main {
    private Main() {}

    @SuppressWarnings("SystemOut") // The cdk command shows what its app prints.
    public static void main(String[] arguments) {
        App app = new App();
        Path root = Path.of(arguments[0]);
        try {
            define(app, new Packages(root, root.resolve("infra/aws/target/packages")));
        } catch (IllegalArgumentException mistakes) {
            System.err.println(mistakes.getMessage());
            System.exit(2);
        }
        app.synth();
    }

    @SuppressWarnings("unchecked") // Context is a JSON object.
    public static RowgateStack define(App app, Packages packages) {
        return new RowgateStack(app, Config.of((Map<String, ?>) app.getNode().getAllContext()), packages);
    }
}
