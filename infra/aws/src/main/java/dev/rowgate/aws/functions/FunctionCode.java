package dev.rowgate.aws.functions;

import java.util.List;
import software.amazon.awscdk.services.lambda.Code;
import software.amazon.awscdk.services.lambda.ILayerVersion;
import software.amazon.awscdk.services.lambda.LayerVersion;
import software.amazon.awscdk.services.lambda.Runtime;
import software.constructs.Construct;

/** The functions' code, and the layers that they share. A layer is published once, when a function first needs it. */
public final class FunctionCode extends Construct {
    static final Runtime RUNTIME = Runtime.JAVA_17_AL2023;

    private final Packages packages;

    public FunctionCode(Construct scope, String id, Packages packages) {
        super(scope, id);
        this.packages = packages;
    }

    Code of(String module) {
        return Code.fromAsset(packages.function(module).folder().toString());
    }

    List<ILayerVersion> layersOf(String module) {
        return packages.function(module).layers().stream().map(this::layer).toList();
    }

    private ILayerVersion layer(String name) {
        if (getNode().tryFindChild(name) instanceof LayerVersion published) {
            return published;
        }
        return LayerVersion.Builder.create(this, name)
                .description("Rowgate's layers/" + name)
                .code(Code.fromAsset(packages.layer(name).folder().toString()))
                .compatibleRuntimes(List.of(RUNTIME))
                .build();
    }
}
